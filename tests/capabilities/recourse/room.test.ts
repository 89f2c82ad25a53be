import { expect, test } from "vitest";
import { plannerOf } from "../../../src/capabilities/recourse/index.ts";
import { pack } from "../../../src/index.ts";
import { openEngine } from "../../../src/library/bundles.ts";
import { model, range, stump } from "../../pack/models.ts";

test("a search that outgrows a small forest's first memory is still proved", async () => {
  // Each feature adds 1 from 1 up, in 4 trees, and the later ones cost more. So the best plan raises the first few.
  const names = range(120, (f) => `x${f}`);
  const trees = range(4 * names.length, (tree) => stump(tree % names.length, { right: 0.25 }));
  const features = names.map((name, f) => ({ name, type: "integer", min: 0, max: 1, scale: 1 / (f + 1) }));
  const engine = await openEngine(await pack({ model: model(names, { trees }), features: { features } }));
  const raise = (count) =>
    plannerOf(engine).recourse({ instance: names.map(() => 0), target: { ranges: [[count, null]] } });
  const proved = (count) => ({
    status: "optimal",
    counterfactuals: [{ cost: expect.closeTo((count * (count + 1)) / 2, 6) }],
  });

  expect(raise(2)).toMatchObject(proved(2));
  const small = engine.kernelBytes;
  const first = raise(60);
  expect(first).toMatchObject(proved(60));
  expect(engine.kernelBytes).toBeGreaterThan(small + 1e6);
  expect(raise(60)).toEqual(first);
});
