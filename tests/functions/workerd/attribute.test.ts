import { expect, test } from "vitest";
import { createApp } from "../../../functions/index.ts";
import { openModel } from "../../capabilities/attribution/games.ts";
import { compile, FEATURES, randomInstance, randomModel } from "../../model/random-model.ts";

test("the Worker attributes as the library does, and not from too few rows", async () => {
  const table = Array.from({ length: 20 }, (_, row) => randomInstance(row));
  const model = compile(randomModel("forest", 1));
  const [many, few] = [
    await openModel(model, FEATURES, table),
    await openModel(model, FEATURES, table.slice(15)),
  ];
  const app = createApp({ models: { many: many.bytes, few: few.bytes }, log: () => {} });
  const post = (name, request) =>
    app.request(`/v1/models/${name}/attribute`, { method: "POST", body: JSON.stringify(request) }, {});

  const [instance] = table;
  for (const request of [{ instance }, { instance, method: "sufficiency" }])
    expect(await (await post("many", request)).json()).toEqual(many.attribute(request));
  const { results } = await (await post("many", { instances: [instance, {}] })).json();
  expect(results).toMatchObject([
    { answer: many.attribute({ instance }) },
    { error: { code: "invalid-request" } },
  ]);
  expect([401, 403]).toContain((await post("few", { instance, method: "sufficiency" })).status);
});
