// Whatever is done to a file, reading it gives a sound table or an ElsewiseError.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createRandom } from "../../src/core/random.ts";
import { ElsewiseError, load, pack } from "../../src/index.ts";
import { readAnyTable } from "../../src/terminal/tables/index.ts";
import { model } from "../pack/models.ts";

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 300);
const PIECES = [
  '"',
  ",",
  ";",
  "\t",
  "\n",
  "\r",
  "\0",
  "\xff",
  "{",
  "}",
  "[",
  "-",
  ".",
  "e308",
  "NaN",
  "__proto__",
];

function mutate(original, random) {
  const below = (count) => Math.floor(random() * count);
  let bytes = Buffer.from(original);
  for (let edits = 1 + below(3); edits > 0; edits--) {
    const at = below(bytes.length);
    const [piece, dropped] = [
      [Buffer.of(below(256)), 1],
      [Buffer.from(PIECES[below(PIECES.length)], "latin1"), 0],
      [bytes.subarray(below(bytes.length)).subarray(0, below(30)), 0],
      [Buffer.of(), below(30)],
    ][below(4)];
    bytes = Buffer.concat([bytes.subarray(0, at), piece, bytes.subarray(at + dropped)]);
  }
  return bytes;
}

/** Runs `use` on mutations of a file. Some must be accepted and some refused, or the test shows nothing. */
async function fuzz(original, use) {
  const outcomes = new Set();
  for (let seed = 0; seed < ROUNDS; seed++) {
    try {
      await use(mutate(original, createRandom(seed)));
      outcomes.add("accepted");
    } catch (error) {
      if (!(error instanceof ElsewiseError)) throw new Error(`Seed ${seed} failed.`, { cause: error });
      outcomes.add("refused");
    }
  }
  expect(outcomes.size).toBe(2);
}

const TEXT = {
  csv: 'Title\nAge,Debt,Home,Risk\n31,"1,200.5",own,good\n,0.25,"rent",bad\n45,-3,free,bad\n',
  "UTF-16": Buffer.from("\ufeffAge;Debt;Home;Risk\r\n31;1.200,5;own;good\r\n4;2;rent;bad\r\n", "utf16le"),
  "JSON Lines": '{"Age":31,"Debt":NaN,"Home":"own","Risk":0}\n{"Age":4,"Debt":2.5,"Home":"rent","Risk":1}\n',
};
const inputs = { model: model(["Age", "Debt", "Home_own", "Home_rent"], { classes: 2 }), label: "Risk" };

// Loading checks all that packing wrote, and an error there is no fault of the input.
async function packAndLoad(options) {
  await expect(load(await pack({ ...inputs, ...options }))).resolves.toBeDefined();
}

test.each(Object.entries(TEXT))("packs or refuses mutated %s", (_, text) =>
  fuzz(text, (data) => packAndLoad({ data })),
);

test("packs or refuses a mutated features file", () => {
  const file = {
    features: [
      { name: "Age", min: 1, max: 90, step: 2, special: [9] },
      { name: "Home", categories: ["free", "rent", "own"], ordered: true },
    ],
    constraints: { Home: { direction: "increase" } },
  };
  return fuzz(JSON.stringify(file), (features) => packAndLoad({ data: TEXT.csv, features }));
});

test.each(["snappy.parquet", "report.xlsx"])("reads or refuses a mutated %s", (name) =>
  fuzz(readFileSync(`tests/fixtures/tables/${name}`), async (bytes) => {
    const { columns, rowCount } = await readAnyTable(bytes);
    expect(columns.filter(({ length }) => length !== rowCount)).toEqual([]);
  }),
);
