import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { load } from "../../../src/index.ts";
import { DECODERS } from "../../capabilities/autoencoder/support.ts";

// Never make this bundle again. It was fitted to groups(60), with 3 dimensions and 8 trees.
test("an autoencoder of version 1 answers as it did when it was made", async () => {
  const old = await load(readFileSync("tests/released/fixtures/format-1/1-autoencoder.bin"));
  const answer = old.encode({ rows: [{ x: 10, y: 41, colour: "green" }] });
  expect(answer).toEqual({
    codes: [[-0.7573191002, -1.2231224477, 0.2053821292].map((value) => expect.closeTo(value, 9))],
    typicality: [1 / 3],
  });
  expect(DECODERS.map((decoder) => old.decode({ codes: answer.codes, decoder }).rows[0])).toEqual([
    { x: 9.993, y: 42, colour: "green" },
    { x: 10.102, y: 43, colour: "green" },
    { x: 10.102, y: 40, colour: "green" },
  ]);
});
