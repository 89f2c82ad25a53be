import { expect, test } from "vitest";
import { reportPage } from "../../../../src/capabilities/population/cli/report/page.ts";
import { showPopulation } from "../../../../src/capabilities/population/cli/view.ts";

/** A result in which every row changes, and every name and value is `text`. */
function resultOf({ text = "x", before = [0.2], after = [0.7], target = { class: text, shift: 0.5 } }) {
  const change = { feature: text, from: text, to: text };
  const stage = { balance: 0.5, inputDistance: 0, outputDistance: 0, objective: 0 };
  const answer = {
    ...stage,
    status: "feasible",
    rows: before,
    costs: before.map(() => 1),
    outputs: { before, after, target: after },
    plans: before.map((_, row) => ({ row, changes: [change], sentence: text })),
    byFeature: [{ feature: text, rows: before.length, switches: [{ ...change, rows: before.length }] }],
    trace: [stage, stage],
  };
  return { request: { target }, answer, labels: { header: [text], cells: () => [text] } };
}

const tags = (page) => page.match(/<\/?\w+| [\w-]+="/g);

test.each(["<b>bold</b>", '" title="', "</title></svg><i>", "a &amp; b", "\x1b[2J\u202e"])(
  "%j stays text",
  async (text) => {
    const result = resultOf({ text });
    const page = await reportPage(result);
    expect(tags(page)).toEqual(tags(await reportPage(resultOf({}))));
    expect(page).not.toContain(text);
    expect(showPopulation(result)).not.toMatch(/(?!\n)[\p{Cc}\u202e]/u);
  },
);

test("the page runs nothing and fetches nothing", async () => {
  const page = await reportPage(resultOf({}));
  expect(page).toContain("default-src 'none'");
  expect(page).not.toMatch(/<script|src=|href=|url\(|@import/);
});

test.each([
  [[0], [0]],
  [[-5], [-5]],
  [
    [1e-12, 3e-12],
    [2e-12, 3e-12],
  ],
  [
    [-1e30, 0],
    [0, 1e30],
  ],
  [
    [1e9, 1e9 + 1e-6],
    [1e9, 1e9],
  ],
])("the outputs %j and %j are drawn inside their plots", async (before, after) => {
  const page = await reportPage(resultOf({ before, after, target: { shift: 1 } }));
  expect(page).not.toMatch(/NaN|Infinity|undefined/);
  const curves = [...page.matchAll(/<path class="series[^"]*" d="([^"]+)"/g)];
  expect(curves).toHaveLength(9);
  for (const place of curves.flatMap(([, path]) => path.split(/[ML,]/).map(Number))) {
    expect(place >= 0 && place <= 480).toBe(true);
  }
});

test("a vast population gives a page of bounded size, which says what it leaves out", async () => {
  const before = Array.from({ length: 200_000 }, (_, row) => row / 200_000);
  const page = await reportPage(resultOf({ before, after: before }));
  expect(page).toContain("leaves out the 198,000 cheapest plans");
  expect(page.length).toBeLessThan(2e6);
});
