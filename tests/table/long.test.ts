import { expect, test } from "vitest";
import { readTable } from "../../src/table/read-table.ts";
import { createShelf } from "../../src/terminal/scratch.ts";
import { createSampler } from "../model/random-model.ts";

test("a table on a shelf has the cells that it has in memory, in any order", () => {
  const sampler = createSampler(0);
  const cells = (row) => [
    row % 7,
    row,
    sampler.amount(),
    (row / 8).toFixed(3),
    `é\ud83d${row}`,
    sampler.pick(["", "x", row]),
  ];
  const text = `a,b,c,d,e,f\n${Array.from({ length: 9000 }, (_, row) => `${cells(row)}\n`).join("")}`;
  const shelf = createShelf(0);
  let shelved = 0;
  const [held, kept] = [undefined, (bytes) => ++shelved && shelf(bytes)].map((own) =>
    readTable(text, { shelf: own }),
  );
  const rows = [...Array(9000).keys(), ...Array.from({ length: 300 }, () => sampler.below(9000))];
  const read = ({ columns, line }) =>
    rows.map((row) => [line(row), ...columns.map((column) => column.text(row))].join());
  expect(read(kept)).toEqual(read(held));
  expect(shelved).toBeGreaterThan(20);
});

test("a file that is far over a limit is not read through", () => {
  let farthest = 0;
  const endless = {
    length: 1e12,
    subarray(start, end) {
      farthest = Math.max(farthest, end);
      return Buffer.alloc(end - start, start === 0 ? "a,b\n" : "1,2\n");
    },
  };
  expect(() => readTable(endless, { mostRows: { rows: 1000, advice: "Give fewer." } })).toThrow(
    /1,000 rows. Give fewer/,
  );
  expect(farthest).toBeLessThan(1e6);
});
