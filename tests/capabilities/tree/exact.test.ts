import { describe, expect, test } from "vitest";
import {
  drawRows,
  fitted,
  instanceOf,
  leavesOf,
  mixedRow,
  ORDERED_GRADE,
  questionsOf,
  sum,
} from "./tables.ts";

const GRADES = ORDERED_GRADE.features[0].categories;
const rankOf = (row, name) => (name === "grade" ? GRADES.indexOf(row.grade) : row[name]);

/** Every way to part some rows on one feature. */
function* splitsOf(rows, names) {
  for (const name of names) {
    const values = [...new Set(rows.map((row) => rankOf(row, name)))];
    const tests =
      name === "kind"
        ? Array.from(
            { length: 2 ** (values.length - 1) },
            (_, set) => (value) => (set >> values.indexOf(value)) & 1,
          )
        : values.flatMap((cut) =>
            [true, false].map((side) => (value) => (value === null ? side : cut !== null && value <= cut)),
          );
    for (const goesLeft of tests) {
      const left = rows.filter((row) => goesLeft(rankOf(row, name)));
      if (left.length > 0 && left.length < rows.length)
        yield [left, rows.filter((row) => !left.includes(row))];
    }
  }
}

function leastLoss(rows, depth, rules) {
  const { names, lossOf, price, minLeaf } = rules;
  let least = rows.length < minLeaf ? Infinity : lossOf(rows);
  for (const sides of depth > 0 ? splitsOf(rows, names) : []) {
    least = Math.min(least, price + sum(sides.map((side) => leastLoss(side, depth - 1, rules))));
  }
  return least;
}

const errorsOf = (weights) => (rows) => {
  const totals = ["a", "b", "c"].map((y) => rows.filter((row) => row.y === y).length * (weights[y] ?? 1));
  return sum(totals) - Math.max(...totals);
};
const squaresOf = (rows) => sum(rows.map(({ y }) => y * y)) - sum(rows.map(({ y }) => y)) ** 2 / rows.length;

const CASES = {
  "two classes": { labels: ["a", "b"] },
  "three weighted classes": { labels: ["a", "b", "c"], classWeights: { a: 2.5, c: 0.7 } },
  "a price on splits": { labels: ["a", "b", "c"], complexity: 0.09 },
  "a value": { complexity: 0.01 },
  "a least size of leaf": { labels: ["a", "b"], minLeaf: 7 },
};

describe.each(Object.entries(CASES))("%s", (_, { labels, classWeights, complexity = 0, minLeaf = 1 }) => {
  test.each([1, 2])("a tree of depth %i loses what enumeration finds least", async (maxDepth) => {
    for (let seed = 0; seed < 6; seed++) {
      const rows = drawRows(45, seed, (random, pick) => {
        const { kind, ...others } = mixedRow(random, pick);
        return { ...others, ...(minLeaf === 1 && { kind }), y: labels ? pick(labels) : random() };
      });
      const options = { maxDepth, complexity, classWeights, minLeaf, restarts: 1, features: ORDERED_GRADE };
      const { predict, tree } = await fitted(rows, options);
      const lossOf = labels ? errorsOf(classWeights ?? {}) : squaresOf;
      const price = complexity * lossOf(rows);
      const losses = rows.map((row) => {
        const { class: name, value } = predict({ instance: instanceOf(row) });
        return labels ? Number(name !== row.y) * (classWeights?.[row.y] ?? 1) : (value - row.y) ** 2;
      });
      const least = leastLoss(rows, maxDepth, {
        names: Object.keys(instanceOf(rows[0])),
        lossOf,
        price,
        minLeaf,
      });
      expect(sum(losses) + price * questionsOf(tree()).length).toBeCloseTo(least, 8);
      expect(tree().optimal).toBe(true);
      expect(Math.min(...leavesOf(tree()).map((leaf) => leaf.rows))).toBeGreaterThanOrEqual(minLeaf);
    }
  });
});

test("no proof is claimed where a category has too many levels to search", async () => {
  const rows = drawRows(400, 0, (random, pick) => ({
    town: `t${Math.floor(random() * 80)}`,
    x: random(),
    y: pick(["a", "b"]),
  }));
  const warnings = [];
  const { tree } = await fitted(rows, {
    maxDepth: 2,
    complexity: 0,
    restarts: 2,
    onWarning: (text) => warnings.push(text),
  });
  expect(tree().optimal).toBe(false);
  expect(warnings).toEqual([expect.stringContaining("not proved optimal")]);
});
