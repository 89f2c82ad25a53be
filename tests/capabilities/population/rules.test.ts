// Seeded models of every family and link, under every kind of rule.
import { describe, expect, test } from "vitest";
import { fixturesWith, modelsOf, open, readFixture, readJson } from "../../model/formats/fixtures.ts";
import { createSampler } from "../../model/random-model.ts";
import { forEachRequest } from "../recourse/other-worlds.ts";
import { createWorld, GRID } from "../recourse/small-world.ts";
import { expectNear, wasserstein } from "../transport/reference.ts";
import { expectConsistent, judge, outputOf } from "./reference.ts";

function drawRequest(sampler, explainer, rows, { constraints, links, maxChanges }) {
  const { classes } = explainer.describe();
  const named = classes ? { class: sampler.pick(classes) } : {};
  const some = Math.min(1, Math.max(0, outputOf(explainer, sampler.pick(rows), named)));
  const way = sampler.pick([
    { shift: 0.3 },
    { shift: -0.3 },
    { outputs: [0.1, 0.9, 0.9] },
    { rate: 0.8, cutoff: some },
  ]);
  return {
    rows,
    target: { ...named, ...way },
    constraints,
    links,
    maxChanges,
    ...(!way.rate && { balance: sampler.pick([0.5, 0.95, 1]) }),
    ...(sampler.chance(0.3) && { maxRows: sampler.below(4) }),
    ...(sampler.chance(0.3) && { maxCost: sampler.pick([0.5, 1, 2]) }),
    seed: sampler.below(1000),
    effort: 0.3,
  };
}

/** Gives the number of rows that change. */
function check(explainer, request) {
  const answer = explainer.population(request);
  const where = JSON.stringify(request);
  expectConsistent(explainer, request, answer);
  expect(answer.plans.length).toBeLessThanOrEqual(request.maxRows ?? Infinity);
  for (const { row, changes } of answer.plans) {
    const [before, after] = [request.rows[row], answer.rows[row]];
    const plan = judge(request, before, after);
    expect(plan, `row ${row} of ${where}`).toBeDefined();
    expectNear(answer.costs[row], plan.cost);
    expect(answer.costs[row]).toBeLessThanOrEqual(request.maxCost ?? Infinity);
    for (const { feature, from, to } of changes) {
      expect(GRID[feature]).toContain(to);
      const undone = { ...after, [feature]: from };
      if (!judge(request, before, undone)) continue;
      const output = outputOf(explainer, undone, request.target);
      if (request.target.rate) expect(output, where).toBeLessThan(request.target.cutoff);
      else {
        const without = wasserstein(answer.outputs.after.with(row, output), answer.outputs.target);
        expect(without, `${feature} of row ${row} in ${where}`).toBeGreaterThan(answer.outputDistance);
      }
    }
  }
  return answer.plans.length;
}

describe("every change keeps the rules, and is needed", () => {
  test("in forests", async () => {
    let changed = 0;
    for (let seed = 0; seed < 66; seed++) {
      const { explainer, table, drawRequest: drawRules } = await createWorld(seed);
      const sampler = createSampler(seed);
      const rows = table.slice(0, sampler.pick([1, 5, 20, 40]));
      changed += check(explainer, drawRequest(sampler, explainer, rows, drawRules()));
    }
    expect(changed).toBeGreaterThan(150);
  });

  test.each(["linear", "scorecard", "network", "linear leaves"])("in %s models", async (kind) => {
    const { table } = await createWorld(0);
    const sampler = createSampler(1);
    let changed = 0;
    await forEachRequest({ kind, worlds: 11 }, ({ explainer }, rules) => {
      if (sampler.chance(0.4))
        changed += check(explainer, drawRequest(sampler, explainer, table.slice(0, 20), rules));
    });
    expect(changed).toBeGreaterThan(60);
  });
});

test.each(fixturesWith("plans.json"))(
  "%s comes nearer to the outputs of plans that exist",
  async (fixture) => {
    const { features, plans, rows: planned } = readJson(`${fixture}/plans.json`);
    const explainer = await open({ model: readFixture(modelsOf(fixture)[0]), features });
    const { classes, features: known } = explainer.describe();
    const named = classes ? { class: classes.at(-1) } : {};
    const byName = (row) =>
      Array.isArray(row) ? Object.fromEntries(known.map(({ name }, f) => [name, row[f]])) : row;
    const request = {
      rows: plans.map(({ request }) => byName(request.instance)),
      target: { ...named, outputs: planned.map((row) => outputOf(explainer, row, named)) },
      balance: 1,
      effort: 0.5,
    };
    const answer = explainer.population(request);
    expectConsistent(explainer, request, answer);
    expect(answer.outputDistance).toBeLessThanOrEqual(answer.trace[0].outputDistance / 4);
  },
);
