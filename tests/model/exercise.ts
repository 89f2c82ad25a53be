import { ElsewiseError } from "../../src/index.ts";

/** The result of a step, or nothing if it gave a typed error. Any other error, such as a trap, fails the test. */
export async function unlessRefused(seed, step) {
  try {
    return await step();
  } catch (error) {
    if (!(error instanceof ElsewiseError))
      throw new Error(`Seed ${seed} gave an untyped error.`, { cause: error });
  }
}

/** Asks an explainer, whatever its model, for predictions, attributions and recourse. Counts the last's answers. */
export async function exercise({ describe, predict, attribute, recourse, tree }, sampler, seed) {
  let answers = 0;
  const { features, classes, robustness } = describe();
  for (let turn = 0; turn < 2; turn++) {
    const instance = features.map(({ categories, open }) => {
      if (sampler.chance(0.1)) return open ? "unlisted" : null;
      return categories ? (sampler.pick(categories) ?? null) : 3 * sampler.amount();
    });
    const prediction = await unlessRefused(seed, () => predict({ instance }));
    await unlessRefused(seed, () => tree({ instance, svg: true }));
    const request = turn === 0 ? {} : { method: "sufficiency", size: 2, effort: 0.001 };
    await unlessRefused(seed, () => attribute({ instance, ...request }));
    const target = classes
      ? {
          class: classes.find((name) => name !== prediction?.class),
          ...(turn > 0 && { minProbability: 0.7 }),
        }
      : { ranges: [[(prediction?.value ?? 0) + 0.5, null]] };
    const search = sampler.pick(["anywhere", "anywhere", "live"]);
    const robust = {
      instance,
      target,
      search: search === "live" ? "rows" : search,
      robustness: { epsilon: 0.01 },
    };
    if (robustness && (await unlessRefused(seed, () => recourse({ ...robust, effort: 0.002 })))) answers++;
    if (await unlessRefused(seed, () => recourse({ instance, target, search, effort: 0.002 }))) answers++;
  }
  return answers;
}
