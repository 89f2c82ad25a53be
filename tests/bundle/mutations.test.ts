// A checksum can be made to fit, so these bundles get past it. Each must be refused, or else be safe to use.
import { createHash } from "node:crypto";
import { describe, expect, test } from "vitest";
import { jsonSection, readContainer, writeContainer } from "../../src/bundle/container.ts";
import { load } from "../../src/index.ts";
import { exerciseAutoencoder } from "../capabilities/autoencoder/exercise.ts";
import { exerciseFit } from "../capabilities/outcome/exercise.ts";
import { exercisePosteriors } from "../capabilities/uncertainty/exercise.ts";
import { exercise, unlessRefused } from "../model/exercise.ts";
import { mutateJson } from "../model/mutate-json.ts";
import { createSampler } from "../model/random-model.ts";
import { SAMPLES } from "./samples.ts";

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 90);
const INTEGERS = [0, 1, -1, -2, 31, 32, 1000, 2 ** 31 - 1, -(2 ** 31)];
const DOUBLES = [0, Number.NaN, Infinity, -Infinity, 1e308, -1e308, 5e-324];

async function mutateSection(bytes, sampler) {
  const sections = await readContainer(bytes);
  const [name, section] = sampler.pick([...sections]);
  if (section instanceof Uint8Array) {
    const document = JSON.parse(new TextDecoder().decode(section));
    mutateJson(document, sampler);
    sections.set(name, jsonSection(document));
  } else if (sampler.chance(0.15)) {
    sections.set(
      name,
      sampler.pick([
        section.slice(1),
        section.slice(0, -1),
        section.toReversed(),
        section.constructor.from([...section, 0]),
      ]),
    );
  } else {
    const at = sampler.below(section.length);
    const odd = sampler.pick(section instanceof Int32Array ? INTEGERS : DOUBLES);
    section[at] = sampler.pick([odd, odd, section[at] + 1, section[at] - 1, sampler.pick(section)]);
  }
  return writeContainer(sections);
}

function mutateByte(sample, sampler) {
  const bytes = sample.slice();
  bytes[48 + sampler.below(bytes.length - 48)] ^= 1 << sampler.below(8);
  bytes.set(createHash("sha256").update(bytes.subarray(48)).digest(), 16);
  return bytes;
}

describe.each(Object.keys(SAMPLES))("%s", (name) => {
  test.each([
    ["a section", mutateSection, ROUNDS],
    ["a byte", mutateByte, ROUNDS / 3],
  ])("with %s changed is refused, or answers without a trap", async (_, mutate, rounds) => {
    let [loaded, answers] = [0, 0];
    for (let seed = 0; seed < rounds; seed++) {
      const sampler = createSampler(seed);
      const bytes = await mutate(SAMPLES[name], sampler);
      const explainer = await unlessRefused(seed, () => load(bytes));
      if (!explainer) continue;
      loaded++;
      answers += await exercise(explainer, sampler, seed);
      answers += await exerciseFit(explainer, sampler, seed);
      answers += await exercisePosteriors(explainer, sampler, seed);
      answers += await exerciseAutoencoder(explainer, sampler, seed);
    }
    expect(answers).toBeGreaterThan(0);
    expect(loaded).toBeLessThan(rounds);
  });
});
