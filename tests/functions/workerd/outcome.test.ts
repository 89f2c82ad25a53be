import { expect, test } from "vitest";
import { createApp } from "../../../functions/index.ts";
import { bundleOfFit, DOSE, fitOf, normalWeights } from "../../capabilities/outcome/fits.ts";

test("the Worker answers from a quantile fit", async () => {
  // biome-ignore format: y = 3x + e, as a row for the bias, z and x
  const weights = normalWeights(() => [[0, 0], [0, 0], [3, 0]]);
  const app = createApp({ models: { trial: await bundleOfFit(fitOf(DOSE, { weights })) } });
  const body = JSON.stringify({ instance: { x: 1, z: 0, y: 3 }, treatments: [2] });
  const response = await app.request("/v1/models/trial/outcome", { method: "POST", body }, {});
  expect(await response.json()).toMatchObject({ quantile: 0.5, outcomes: [{ treatment: 2, value: 6 }] });
});
