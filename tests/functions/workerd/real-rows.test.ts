// Answers that can be a row of the table need the admin token, unless the bundle's maker allowed them.

import { expect, test } from "vitest";
import credit from "../../../dist/examples/credit.bin";
import linear from "../../../dist/examples/credit-linear.bin";
import request from "../../../examples/credit/request.json";
import { load } from "../../../src/index.ts";
import { decodeBundle, encodeBundle } from "../../../src/library/bundles.ts";
import { service } from "./service.ts";

const codes = [Array(8).fill(0.1)];
const { instance, ...rest } = { ...request, search: "rows" };
const allowing = (part, flag) => async (bytes) => {
  const bundle = await decodeBundle(bytes);
  return encodeBundle({ ...bundle, [part]: { ...bundle[part], [flag]: true } });
};

test.each([
  ["decode", credit, { codes }, allowing("autoencoder", "publicDecoding"), /publicDecoding/],
  ["recourse", linear, { instance, ...rest }, allowing("rows", "inPlans"), /realPlans/],
  ["recourse", linear, { instances: [instance], ...rest }, allowing("rows", "inPlans"), /realPlans/],
])("%s, case %#", async (operation, bytes, asked, allow, way) => {
  const { api, admin } = service();
  await admin.push("closed", bytes);
  await admin.push("open", await allow(bytes));
  const forbidden = { code: "forbidden", message: expect.stringMatching(way) };
  await expect(api.ask("closed", operation, asked)).rejects.toMatchObject(forbidden);
  await expect(api.ask("closed", operation, asked, { respondAsync: true })).rejects.toMatchObject(forbidden);
  const { answer } = await admin.ask("closed", operation, asked);
  expect((await api.ask("open", operation, asked)).answer).toEqual(answer);
});

test("anyone who may ask can encode, with the library's answer", async () => {
  const rows = [instance];
  expect((await service().api.ask("credit", "encode", { rows })).answer).toEqual(
    (await load(credit)).encode({ rows }),
  );
});
