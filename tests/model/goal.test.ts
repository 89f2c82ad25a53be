// A search prunes in raw scores. If a link's bounds there were too tight, it would prove what enumeration refutes.

import { describe, expect, test } from "vitest";
import { Link } from "../../assembly/core/abi.ts";
import { load } from "../../src/index.ts";
import { classCount } from "../../src/kernel/layout.ts";
import { encodeBundle } from "../../src/library/bundles.ts";
import { findLiveRegions } from "../../src/pack/live-regions.ts";
import { RowCodec } from "../../src/table/row-codec.ts";
import { compile, createSampler, FEATURES, LINKS, randomModel } from "./random-model.ts";

const GRID = Array.from({ length: 25 }, (_, step) => step / 4 - 3);
const HOME = { x0: 0.5, x1: -0.25, x2: 1, town: "town 3", housing: "own" };
const CONSTRAINTS = { x2: { fixed: true }, town: { fixed: true } };
const POINTS = GRID.flatMap((x0) =>
  GRID.flatMap((x1) => ["free", "own", "rent"].map((housing) => ({ ...HOME, x0, x1, housing }))),
);

const costOf = ({ x0, x1, housing }) =>
  Math.abs(x0 - HOME.x0) + Math.abs(x1 - HOME.x1) + Number(housing !== HOME.housing);

/** Every point is a row, so the live regions are all that a plan can reach. */
async function explainerOf(source) {
  const model = compile(source);
  const codec = new RowCodec(FEATURES);
  const rows = {
    count: POINTS.length,
    read: (row, into) => codec.encode(Object.values(POINTS[row]), into, "row"),
  };
  const regions = await findLiveRegions(model, FEATURES, rows, {});
  const classes = classCount(model) > 0 ? ["a", "b", "c"].slice(0, classCount(model)) : undefined;
  return load(await encodeBundle({ features: FEATURES, classes, constraints: CONSTRAINTS, model, regions }));
}

/** A target on whose very edge a prediction lies, and the test of it. */
function targetAt({ value, probabilities }, sampler) {
  if (!probabilities) {
    const [low, high] = sampler.pick([
      [value, value],
      [value, null],
      [null, value],
    ]);
    return [
      { ranges: [[low, high]] },
      (own) => own.value >= (low ?? -Infinity) && own.value <= (high ?? Infinity),
    ];
  }
  const [name, least] = sampler.pick(Object.entries(probabilities));
  if (sampler.chance(0.25) || !(least > 0 && least <= 1))
    return [{ class: name }, (own) => own.class === name];
  return [{ class: name, minProbability: least }, (own) => own.probabilities[name] >= least];
}

describe.each(["single", "double"])("in %s precision", (precision) => {
  test.each(LINKS.map((link) => Link[link]))("recourse through %s agrees with enumeration", async (name) => {
    for (let seed = 0; seed < 4; seed++) {
      const sampler = createSampler(seed);
      const source = randomModel(seed < 2 ? "forest" : "zero bands", 10 * Link[name] + seed, {
        link: Link[name],
        precision,
      });
      const { predict, recourse } = await explainerOf(source);
      const predictions = POINTS.map((instance) => predict({ instance }));
      for (let turn = 0; turn < 12; turn++) {
        const [target, meets] = targetAt(sampler.pick(predictions), sampler);
        const least = Math.min(...POINTS.filter((_, at) => meets(predictions[at])).map(costOf));
        const status = least === 0 ? "already-met" : least === Infinity ? "infeasible" : "optimal";
        for (const search of ["anywhere", "live"]) {
          const answer = recourse({ instance: HOME, target, search });
          const where = `seed ${seed}, ${search}, ${JSON.stringify(target)}`;
          expect([answer.status, answer.counterfactuals[0]?.cost ?? least], where).toEqual([status, least]);
        }
      }
    }
  });
});
