import { expect, test } from "vitest";
import { createApp } from "../../../functions/index.ts";
import linear from "../../released/fixtures/format-1/1-curvature.bin";

const app = createApp({ models: { linear } });
const request = { instance: [-1, 1], target: { class: "1" }, robustness: { lossShare: 0.05 } };
const ask = (token, body) =>
  app.request(
    "/v1/models/linear/recourse",
    {
      method: "POST",
      headers: { authorization: `Bearer ${token}`, "content-type": "application/json" },
      body: JSON.stringify(body),
    },
    { ELSEWISE_API_TOKEN: "api", ELSEWISE_ADMIN_TOKEN: "admin" },
  );

test("any caller may have a robust plan, but only the admin one that is a real row", async () => {
  const planned = { status: "optimal", counterfactuals: [{ worstCase: { margin: expect.any(Number) } }] };
  expect(await (await ask("api", request)).json()).toMatchObject(planned);
  expect((await ask("api", { ...request, search: "rows" })).status).toBe(403);
  expect(await (await ask("admin", { ...request, search: "rows" })).json()).toMatchObject(planned);
});
