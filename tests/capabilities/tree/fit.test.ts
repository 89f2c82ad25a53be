import { once } from "node:events";
import { readFileSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { afterEach, describe, expect, test, vi } from "vitest";
import { accuracy, drawRows, fitBytes, fitted, jsonLines, mixedRow } from "./tables.ts";

const rows = drawRows(150, 1, (random, pick) => ({
  ...mixedRow(random, pick),
  dose: pick(["a", "b"]),
  y: pick([0, 1]),
}));

describe("threads", () => {
  /** Counts the threads that start, while a clock that races makes every fit look long. */
  function watchThreads(msPerReading) {
    let now = 0;
    vi.spyOn(performance, "now").mockImplementation(() => (now += msPerReading));
    return {
      posts: vi.spyOn(Worker.prototype, "postMessage"),
      stops: vi.spyOn(Worker.prototype, "terminate"),
    };
  }
  afterEach(() => vi.restoreAllMocks());

  test.each([
    ["an exact tree", { maxDepth: 2, complexity: 0 }],
    [
      "tuned hyperplanes and lassos",
      { task: "regression", hyperplanes: true, leaves: "linear", maxDepth: 2 },
    ],
    ["a forest", { hyperplanes: true, trees: 4, maxDepth: 3 }],
  ])("give the same bytes as one does: %s", async (_, options) => {
    const alone = await fitBytes(rows, { ...options, restarts: 5 });
    const { posts, stops } = watchThreads(600);
    expect(await fitBytes(rows, { ...options, restarts: 5, threads: 3 })).toEqual(alone);
    expect(new Set(posts.mock.contexts).size).toBe(3);
    expect(stops).toHaveBeenCalledTimes(3);
  });

  test("do not start for a short fit", async () => {
    const { posts } = watchThreads(1);
    await fitBytes(rows, { maxDepth: 3, restarts: 10, threads: 4 });
    expect(posts).not.toHaveBeenCalled();
  });

  test("stop at the signal", async () => {
    const { posts, stops } = watchThreads(600);
    const controller = new AbortController();
    const onProgress = () => posts.mock.calls.length > 0 && controller.abort(new Error("Enough"));
    await expect(fitBytes(rows, { threads: 2, signal: controller.signal, onProgress })).rejects.toThrow(
      "Enough",
    );
    expect(stops).toHaveBeenCalledTimes(2);
  });

  test("start from inside a thread, in the built package", async () => {
    const options = { maxDepth: 3, complexity: 0, restarts: 8 };
    const workerData = { ...options, method: "optimal-tree", data: jsonLines(rows), label: "y", threads: 2 };
    const script = `
      const { parentPort, workerData } = require("node:worker_threads");
      let now = 0;
      performance.now = () => (now += 600);
      import("elsewise/train").then(({ fit }) => fit(workerData)).then((bytes) => parentPort.postMessage(bytes));`;
    const [bytes] = await once(new Worker(script, { eval: true, workerData }), "message");
    expect(bytes).toEqual(await fitBytes(rows, options));
  });
});

test.each([{}, { maxDepth: 2, complexity: 0 }, { trees: 3 }])(
  "progress rises to its total: %j",
  async (options) => {
    const heard = [];
    await fitBytes(rows, { ...options, restarts: 5, onProgress: (done, total) => heard.push(done / total) });
    expect(heard).toEqual(heard.toSorted((a, b) => a - b));
    expect(heard.at(-1)).toBe(1);
  },
);

test("a seed settles the bytes", async () => {
  const data = readFileSync("examples/credit/data.csv");
  const bytesOf = (seed) =>
    fitBytes([], { data, label: "Risk", maxDepth: 4, complexity: 0, restarts: 2, seed });
  expect(await bytesOf(1)).toEqual(await bytesOf(1));
  expect(await bytesOf(1)).not.toEqual(await bytesOf(2));
});

describe("an awkward table", () => {
  const KINDS = [
    {},
    { hyperplanes: true },
    { task: "regression", leaves: "linear", hyperplanes: true },
    { trees: 3 },
  ];

  test.each(KINDS)("of constant columns gives one leaf, and says so: %j", async (options) => {
    const warnings = [];
    const flat = [0, 1, 1, 1, 0, 1].map((y) => ({ a: 3, b: "same", y }));
    const { tree } = await fitted(flat, { ...options, onWarning: (text) => warnings.push(text) });
    expect(tree({ svg: true })).toMatchObject({
      nodes: [{ rows: 6 }],
      svg: expect.not.stringContaining("NaN"),
    });
    expect(warnings).toEqual([expect.stringContaining("every row gets the same answer")]);
  });

  test.each(KINDS)("of two rows and more columns gives a finite prediction: %j", async (options) => {
    const { predict } = await fitted(
      [0, 1].map((y) => ({ a: y, b: 2 * y, c: -y, y })),
      options,
    );
    expect(predict({ instance: { a: 1, b: 0, c: null } }).scores.every(Number.isFinite)).toBe(true);
  });

  test("of neighbouring doubles and vast ones is split between them", async () => {
    const xs = [-1e300, 0, 5e-324, 1, 1 + 2 ** -52, 1e300];
    const close = xs.map((x, i) => ({ x, y: i % 2 ? "odd" : "even" }));
    const features = { features: [{ name: "x", type: "number", scale: 1, min: 0, max: 1 }] };
    expect(accuracy(await fitted(close, { maxDepth: 5, complexity: 0, features }), close)).toBe(1);
  });

  test("of one class is refused", async () => {
    const one = rows.map((row) => ({ ...row, y: "only" }));
    await expect(fitBytes(one)).rejects.toMatchObject({ code: "invalid-table", field: "data.y" });
  });
});

test.each([
  [{ maxDepth: 11 }, "maxDepth", "at most 10"],
  [{ lasso: 0.1 }, "lasso", "linear"],
  [{ leaves: "linear" }, "leaves", "read as classes"],
  [{ leaves: "linear", task: "regression", maxDepth: 7 }, "maxDepth", "at most 6"],
  [{ minLeaf: 76 }, "minLeaf", "at most 75"],
  [{ classWeights: { 2: 3 } }, "classWeights.2", "no class"],
  [{ classWeights: "balanced", task: "regression" }, "classWeights", "read as numbers"],
  [{ prefer: "lower" }, "prefer", "Name a treatment"],
  [{ treatment: "dose" }, "prefer", "which labels are better"],
  [{ treatment: "y", prefer: "lower" }, "treatment", "both"],
  [{ treatment: "amount", prefer: "lower" }, "treatment", "Group them"],
  [{ treatment: "dose", prefer: "lower", minTreated: 70 }, "minTreated", "at most"],
  [{ treatment: "dose", prefer: "lower", trees: 5 }, "trees", "single tree"],
  [{ treatment: "dose", prefer: "lower", label: "grade" }, "label", "0 and 1"],
])("%j is refused", async (options, field, text) => {
  await expect(fitBytes(rows, options)).rejects.toMatchObject({
    field,
    message: expect.stringContaining(text),
  });
});
