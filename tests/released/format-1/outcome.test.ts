// The bundle is of version 1, from the command in examples/smoking/README.md. Never make it again.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { load } from "../../../src/index.ts";
import { elsewise } from "../../cli/command.ts";

const [BUNDLE, REQUEST] = ["tests/released/fixtures/format-1/smoking.bin", "examples/smoking/request.json"];

test("a fit of version 1 answers as it did when it was made", async () => {
  const { outcome } = await load(readFileSync(BUNDLE));
  const { quantile, outcomes } = outcome(JSON.parse(readFileSync(REQUEST, "utf8")));
  expect(quantile).toBeCloseTo(0.7567815956, 9);
  expect(outcomes[1].interval).toEqual([7.9527059901, 11.6419418708].map((end) => expect.closeTo(end, 9)));
});

test("the command shows that answer", () => {
  const { stdout } = elsewise(["outcome", BUNDLE, "--request", REQUEST]);
  expect(stdout).toBe(`The actual outcome is above 75.7% of those of like people, treated alike.
  Treatment  Outcome    90% interval
  no               6          6 to 6
  yes          9.797  7.953 to 11.64
`);
});
