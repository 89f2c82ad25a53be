import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { createRandom } from "../../../src/core/random.ts";
import { elsewise, folder, readCsv } from "../../cli/command.ts";
import { refusalOf } from "../../cli/refusal.ts";

const lines = (header, count, line) =>
  [header, ...Array.from({ length: count }, (_, row) => line(row))].join("\n");

function compare(source, target, ...flags) {
  const path = folder({ "new.csv": source, "old.csv": target });
  return elsewise(["transport", path("new.csv"), path("old.csv"), ...flags]);
}

const driftOf = (...args) => JSON.parse(compare(...args, "--json").stdout);

test("a request gets the library's answer", () => {
  const input = JSON.stringify({ source: [[0], [1]], target: [[0], [3]], directions: 9 });
  const { stdout } = elsewise(["transport", "--request", "-", "--directions", "1", "--json"], { input });
  expect(JSON.parse(stdout)).toEqual({ distance: 2, rowScores: [0, 2] });
});

describe("two tables", () => {
  test("each column's distance is in deviations, in shares of categories and in shares of gaps", () => {
    const source = "Gaps,Home,income,Same\n,own,3000,1\n5,own,5000,2\n5,own,3000,1\n5,rent,5000,2";
    const target = "Same;Income;Home;Gaps\n2;1000;Rent;5\n1;3000;Own;5\n2;1000;Rent;5\n1;3000;Free;5";
    const { columns } = driftOf(source, target, "--splits", "0");
    expect(columns.map(({ name, distance }) => [name, Number(distance.toFixed(9))])).toEqual([
      ["income", 4],
      ["Home", 0.5],
      ["Gaps", 0.25],
      ["Same", 0],
    ]);
    expect(columns[0]).toMatchObject({ source: { mean: 4000 }, target: { mean: 2000 } });
    expect(columns[1]).toMatchObject({ category: "own", source: { share: 0.75 }, target: { share: 0.25 } });
  });

  test("drift is told from chance, whatever the units", () => {
    const random = createRandom(1);
    const table = (move) => lines("a,b", 300, () => `${1e6 * random()},${(random() + move) / 1e3}`);
    const reference = table(0);
    expect(compare(table(0), reference).stdout).toMatch(/within what chance gave/);
    expect(compare(table(0.2), reference).stdout).toMatch(
      /more than chance gave.*Column.*\n {2}b .*\n {2}a /s,
    );
  });

  test("a small real shift ranks above the larger noise of many categories", () => {
    const random = createRandom(2);
    const table = (move) => lines("town,x", 2000, () => `t${Math.floor(40 * random())},${random() + move}`);
    const [first, second] = driftOf(table(0.05), table(0)).columns;
    expect(first.name).toBe("x");
    expect(first.distance).toBeLessThan(second.distance);
  });

  test("the odd row is named, on screen and in a safe CSV", () => {
    const table = (odd) => lines("id,x", 40, (row) => (row === 5 && odd ? "=odd,900" : `r${row},${row}`));
    const out = folder()("scores.csv");
    const { stdout, stderr } = compare(table(true), table(false), "--keep", "id", "--out", out);
    expect(stderr).toBe("");
    expect(stdout).toMatch(/Share\n {2}7 +=odd /);
    expect(readCsv(out)).toHaveLength(40);
    expect(readFileSync(out, "utf8")).toMatch(/^line,id,score\n.*\n7,'=odd,/s);
  });

  test("ids and unshared columns are left out with a warning, and an index without one", () => {
    const source = lines(",name,x,extra", 60, (row) => `${row},n${row},${row},1`);
    const target = lines(",name,x", 60, (row) => `${row + 60},m${row},${row}`);
    const { stdout, stderr } = compare(source, target, "--json");
    expect(stderr).toMatch(/^warning: .*only the source has: "extra".\nwarning: .*free text: "name".\n$/);
    expect(JSON.parse(stdout)).toMatchObject({ distance: 0, columns: [{ name: "x" }] });
  });

  test("codes and truths are categories, in any spelling", () => {
    const { columns } = driftOf(
      "zip,ok\n10,yes\n20,no",
      "zip,ok\n10.0,1\n90,0",
      "--category",
      "zip",
      "--splits",
      "0",
    );
    expect(columns).toMatchObject([
      { name: "zip", type: "category", distance: expect.closeTo(0.5) },
      { name: "ok", type: "category", distance: 0 },
    ]);
  });

  test.each([
    ["x\n", "x\n1", [], /source has no rows/],
    ["x\n1", "", [], /target/],
    ["x,y\n1,2\n3,4,5\n6,7", "x,y\n1,2", [], /line 3 of the source/i],
    ["x\n1", "y\n1", [], /no column in common/],
    [
      "x\n1",
      lines("x", 20, (row) => (row === 3 ? "inf" : row)),
      [],
      /Line 5 of the target has "inf".*not a finite/,
    ],
    ["age\n1", "age\n1", ["--ignore", "agee"], /Did you mean "age"/],
    ["x\n1", "x\n1", ["--level", "95"], /level must be under 1/],
    ["x\n1", "x\n1", ["--request", "-"], /either two tables or --request/],
  ])("bad input %# is refused", async (source, target, flags, cause) => {
    const path = folder({ "new.csv": source, "old.csv": target });
    expect(await refusalOf(["transport", path("new.csv"), path("old.csv"), ...flags])).toMatch(cause);
  });
});
