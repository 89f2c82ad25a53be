import { describe, expect, test } from "vitest";
import { Searcher } from "../../../src/capabilities/tree/fit/kernel.ts";
import { bestPrice, prune } from "../../../src/capabilities/tree/fit/pruning.ts";
import { Race } from "../../../src/capabilities/tree/fit/race.ts";
import { classTargets, rankTable } from "../../../src/fit/ranked-table.ts";
import { routeOf } from "../../../src/model/cuts.ts";
import {
  accuracy,
  drawRows,
  fitted,
  instanceOf,
  leavesOf,
  mixedRow,
  ORDERED_GRADE,
  questionsOf,
  sum,
} from "./tables.ts";

describe("the local search", () => {
  const rows = drawRows(120, 1, (random, pick) => [
    random(),
    random() < 0.2 ? Number.NaN : pick([1, 2, 3, 4]),
    pick([0, 1, 2]),
  ]);
  const entries = [0, 1].map((f) => Float64Array.from(rows, (row) => row[f]));
  const WEIGHTS = [1, 1.7, 0.4];
  const PRICE = 0.6;
  const problem = {
    table: rankTable([{ type: "number" }, { type: "number" }], entries),
    targets: classTargets(
      rows.map((row) => row[2]),
      3,
      WEIGHTS,
    ),
    terms: { values: new Float64Array(), features: new Int32Array() },
    ...{
      loss: "Errors",
      hasPlanes: false,
      isLinear: false,
      deepest: 4,
      minLeaf: 1,
      prescriptionFactor: 0,
      minTreated: 0,
    },
  };
  const task = { rows: Int32Array.from(rows.keys()), price: PRICE, penalty: 0 };
  const sidesOf = (node, own) =>
    [true, false].map((side) => own.filter((row) => routeOf(node)(row[node.input]) === side));

  /** As the kernel counts it: less the rows' whole weight. */
  function lossOf(node, own) {
    if (!node)
      return -Math.max(...WEIGHTS.map((weight, k) => weight * own.filter((row) => row[2] === k).length));
    const [left, right] = sidesOf(node, own);
    return PRICE + lossOf(node.left, left) + lossOf(node.right, right);
  }

  function expectNoBetterMove(node, own, depth) {
    if (depth === 0) return;
    const children = { left: node?.left ?? null, right: node?.right ?? null };
    const splits = own.flatMap((row) =>
      [0, 1].flatMap((input) =>
        [true, false].map((missingLeft) => ({ input, atMost: row[input], missingLeft, ...children })),
      ),
    );
    const moves = [null, children.left, children.right, ...splits];
    expect(Math.min(...moves.map((move) => lossOf(move, own)))).toBeGreaterThan(lossOf(node, own) - 1e-9);
    if (!node) return;
    const [left, right] = sidesOf(node, own);
    expectNoBetterMove(node.left, left, depth - 1);
    expectNoBetterMove(node.right, right, depth - 1);
  }

  test.each([0, 1, 2])("ends where no move, recomputed in full, gains (seed %i)", async (seed) => {
    const searcher = await Searcher.create(problem);
    const loss = searcher.search(task, 4, seed);
    expect(loss).toBeCloseTo(lossOf(searcher.shape(), rows), 9);
    expectNoBetterMove(searcher.shape(), rows, 4);
  });
});

test("a race runs only each field's leaders to their end, and ranks them by that", async () => {
  const finished = [];
  const pool = {
    run: async (trials) =>
      trials.map(({ kind, seed }) => {
        if (kind === "restart") finished.push(seed);
        return { loss: kind === "heat" ? -seed : seed };
      }),
  };
  const fields = [0, 100].map((first) =>
    Array.from({ length: 24 }, (_, i) => ({ kind: "restart", seed: first + i })),
  );
  const race = new Race({ table: { cells: { length: 1e6 } } }, 24, 2);
  expect((await race.run(fields, pool)).map((own) => own.map(({ loss }) => loss))).toEqual([
    [21, 22],
    [121, 122],
  ]);
  expect(finished).toEqual([23, 22, 21, 123, 122, 121]);
  expect(race.steps).toBe(24 + 3);
});

test("a batch is pruned at the middle of its best prices", () => {
  const leaf = (loss, heldOutLoss) => ({ terms: 0, loss, heldOutLoss, children: [] });
  const branch = (loss, heldOutLoss, ...children) => ({ terms: 1, loss, heldOutLoss, children });
  const one = prune(branch(20, 15, branch(6, 3, leaf(2, 3), leaf(2, 2)), leaf(4, 4)));
  expect(one).toEqual([
    { price: 0, change: 9 },
    { price: 2, change: -2 },
    { price: 10, change: 8 },
  ]);
  expect(bestPrice([one], 20)).toEqual({ price: 6, loss: 7 });
  expect(bestPrice([one, prune(branch(20, 15, leaf(6, 5), leaf(6, 5)))], 20)).toEqual({ price: 5, loss: 17 });
});

describe("a tuned tree", () => {
  const truth = ({ amount, gappy, kind }) =>
    ["p", "s"].includes(kind) ? amount > 12 : gappy === null || gappy > 4;
  const noisy = (share) => (random, pick) => {
    const row = mixedRow(random, pick);
    return { ...row, y: truth(row) !== random() < share ? "yes" : "no" };
  };

  test("finds the true tree under noise", async () => {
    const explainer = await fitted(drawRows(800, 2, noisy(0.1)), { restarts: 20, features: ORDERED_GRADE });
    expect(
      questionsOf(explainer.tree())
        .map(({ feature }) => feature)
        .sort(),
    ).toEqual(["amount", "gappy", "kind"]);
    expect(accuracy(explainer, drawRows(500, 3, noisy(0)))).toBeGreaterThan(0.99);
  });

  test("has its depth tuned for a given complexity", async () => {
    const { tree } = await fitted(drawRows(400, 2, noisy(0)), { complexity: 0.001 });
    expect(tree()).toMatchObject({ maxDepth: 2, complexity: 0.001 });
  });

  test("is found on a long table too, whose restarts run heats, and progress adds up", async () => {
    const spare = (random) =>
      Object.fromEntries([..."abcdefghijkl"].map((name) => [name, Number(random() < 0.5)]));
    const rows = drawRows(3400, 2, (random, pick) => ({ ...noisy(0.1)(random, pick), ...spare(random) }));
    const heard = [];
    const onProgress = (done, total) => heard.push(done / total);
    const { tree } = await fitted(rows, { restarts: 40, maxDepth: 3, threads: 1, onProgress });
    expect(
      questionsOf(tree())
        .map(({ feature }) => feature)
        .sort(),
    ).toEqual(["amount", "gappy", "kind"]);
    expect(heard.filter((share) => share >= 1)).toEqual([1]);
  });

  test("serves recourse", async () => {
    const { recourse } = await fitted(drawRows(400, 2, noisy(0)), { restarts: 5 });
    const instance = { amount: 11, gappy: 1, kind: "p", grade: "low" };
    const { status, counterfactuals } = recourse({ instance, target: { class: "yes" } });
    expect(status).toBe("optimal");
    expect(counterfactuals[0].changes).toEqual([
      { feature: "amount", from: 11, to: expect.closeTo(12.1, 0) },
    ]);
  });
});

test("class weights move the decision", async () => {
  const rows = drawRows(600, 4, (random) => {
    const x = Number(random() < 0.3);
    return { x, y: random() < (x ? 0.3 : 0.02) ? "rare" : "usual" };
  });
  const classOf = async (classWeights) =>
    (await fitted(rows, { classWeights, restarts: 5 })).predict({ instance: { x: 1 } }).class;
  expect([await classOf(), await classOf("balanced"), await classOf({ rare: 5 })]).toEqual([
    "usual",
    "rare",
    "rare",
  ]);
});

describe("hyperplanes", () => {
  const slanted = (random, pick) => {
    const row = { a: 1000 + 50 * random(), b: random() / 100, kind: pick([..."pqr"]), noise: random() };
    return {
      ...row,
      y: (row.a - 1000) / 50 - 100 * row.b + 0.4 * Number(row.kind === "q") > 0.1 ? "yes" : "no",
    };
  };
  const [rows, unseen] = [drawRows(500, 5, slanted), drawRows(500, 6, slanted)];

  test("one split finds a slanted boundary in the user's units, and no more terms than it has", async () => {
    const explainer = await fitted(rows, { hyperplanes: true, restarts: 10 });
    const [question, ...others] = questionsOf(explainer.tree());
    expect(others).toEqual([]);
    expect(question.terms.map(({ feature, category = "" }) => feature + category).sort()).toEqual([
      "a",
      "b",
      "kindq",
    ]);
    expect(accuracy(explainer, unseen)).toBeGreaterThan(0.98);
  });

  test("a bagged forest predicts the mean of its trees, and serves recourse", async () => {
    const explainer = await fitted(rows, { hyperplanes: true, trees: 7, maxDepth: 3 });
    expect(accuracy(explainer, unseen)).toBeGreaterThan(0.97);
    for (const instance of unseen.slice(0, 40).map(instanceOf)) {
      const answers = Array.from({ length: 7 }, (_, index) => explainer.tree({ index, instance }));
      const share = sum(answers.map(({ nodes, path }) => nodes[path.at(-1)].shares[1])) / 7;
      expect(explainer.predict({ instance }).probabilities.yes).toBeCloseTo(share, 12);
    }
    expect(explainer.tree({ index: 1 }).rules).not.toBe(explainer.tree().rules);
    const instance = instanceOf(unseen.find(({ y }) => y === "no"));
    expect(
      explainer.recourse({ instance, target: { class: "yes" } }).counterfactuals[0].prediction.class,
    ).toBe("yes");
  });
});

test.each([
  ["classes", {}],
  ["classes by hyperplanes", { hyperplanes: true }],
  ["values", { task: "regression" }],
  [
    "values by hyperplanes and lassos",
    { task: "regression", hyperplanes: true, leaves: "linear", lasso: 0.001 },
  ],
  ["treatments by hyperplanes", { treatment: "dose", prefer: "lower", hyperplanes: true }],
])("the described tree is the model, and its leaves hold their rows: %s", async (_, options) => {
  const rows = drawRows(300, 7, (random, pick) => ({
    ...mixedRow(random, pick),
    holey: random() < 0.06 ? null : random(),
    ...(options.treatment && { dose: pick(["none", "some", "much"]) }),
    y: pick([0, 1, 2]),
  }));
  const task = options.treatment ? undefined : "classification";
  const settings = { task, maxDepth: 4, complexity: 0, minLeaf: 5, restarts: 2, features: ORDERED_GRADE };
  const { predict, tree } = await fitted(rows, { ...settings, ...options });
  const { nodes } = tree();
  const counts = nodes.map(() => 0);
  for (const instance of rows.map(instanceOf)) {
    const { path } = tree({ instance });
    for (const at of path) counts[at]++;
    const [leaf, prediction] = [nodes[path.at(-1)], predict({ instance })];
    expect(prediction.class).toBe(leaf.class);
    if (!leaf.formula) expect(prediction.value).toBe(leaf.value);
  }
  expect(nodes.length).toBeGreaterThan(8);
  expect(counts).toEqual(nodes.map((node) => node.rows));
  expect(Math.min(...leavesOf({ nodes }).map((leaf) => leaf.rows))).toBeGreaterThanOrEqual(5);
});
