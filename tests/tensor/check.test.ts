import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readContainer, writeContainer } from "../../src/bundle/container.ts";
import { ElsewiseError } from "../../src/core/errors.ts";
import { load } from "../../src/index.ts";
import { checkProgram, programSections, readProgram } from "../../src/tensor/check.ts";
import { elementsOf, nodeSchema } from "../../src/tensor/program.ts";
import { loadProgram } from "../../src/tensor/runtime.ts";
import { mutateJson } from "../model/mutate-json.ts";
import { createSampler } from "../model/random-model.ts";
import { sampleInputs, sampleProgram } from "./sample.ts";
import { filled } from "./tensors.ts";

test("the sample has every operator", () => {
  const used = new Set(sampleProgram().graph.nodes.map(({ op }) => op));
  expect(used).toEqual(new Set(nodeSchema.options.map(({ shape }) => shape.op.value)));
});

test("a bundle with a program opens, and gives the program back", async () => {
  const sections = await readContainer(readFileSync("dist/examples/credit.bin"));
  const program = sampleProgram();
  const bytes = await writeContainer(new Map([...sections, ...programSections("sample", program)]));
  expect((await load(bytes)).describe().features.length).toBeGreaterThan(0);
  const { graph, weights } = readProgram("sample", await readContainer(bytes));
  expect({ graph, weights }).toEqual(program);
});

test("a program without its weights is damaged", () => {
  const sections = programSections("sample", sampleProgram());
  sections.set("sample.weights", sections.get("sample.weights").subarray(1));
  expect(() => readProgram("sample", sections)).toThrow(/has \d+ weights, where it needs/);
  sections.delete("sample.weights");
  expect(() => readProgram("sample", sections)).toThrow("its sample.weights section is absent");
});

test.each([
  ["unary", { fn: "0" }, 'wrong at "nodes.'],
  ["unary", { args: [999] }, "reads one that does not come before it"],
  ["input", { name: "tokens" }, "two inputs of a network have one name"],
  ["conv", { groups: 1 }, "conv has an image's and a filter's channels that differ"],
  ["conv", { dilation: [5, 1] }, "conv has a window that is larger"],
  [
    "pool",
    {
      padding: [
        [2, 0],
        [0, 0],
      ],
    },
    "pool pads by a whole window",
  ],
  ["normalize", { groups: 4 }, "cannot share 6 channels among 4 groups"],
  ["attention", { heads: 4 }, "cannot share 6 channels among 4 heads"],
  ["slice", { end: 7 }, "slice reaches outside"],
  ["slice", { axis: 4 }, "slice has no axis 4"],
  ["concat", { axis: 1 }, "concat has other axes that differ"],
  ["reshape", { shape: ["batch", 36, 10] }, "reshape cannot make"],
  ["broadcast", { shape: ["batch", "width", 6] }, 'names the size "width"'],
  ["transpose", { axes: [0, 1, 1] }, "must name each axis once"],
  ["repeat", { times: 2 ** 28 }, "which is over"],
])("%s with %j is refused at loading", (op, change, message) => {
  const program = sampleProgram();
  Object.assign(
    program.graph.nodes.find((node) => node.op === op),
    change,
  );
  expect(() => checkProgram(program)).toThrow(
    expect.objectContaining({ code: "invalid-bundle", message: expect.stringContaining(message) }),
  );
});

/** Damage that the schema lets through: a wire that is moved, or a whole number that is a little off. */
function nudge(graph, sampler) {
  const places = (parent) =>
    Object.entries(parent).flatMap(([key, value]) =>
      typeof value === "object" ? places(value) : Number.isInteger(value) ? [[parent, key]] : [],
    );
  const node = sampler.pick(graph.nodes.filter((node) => places(node).length > 0));
  const position = graph.nodes.indexOf(node);
  const [parent, key] = sampler.pick(places(node));
  parent[key] = parent === node.args ? sampler.below(position) : parent[key] + sampler.pick([-1, 1, 2]);
  // All that follows is cut off, or it would refuse most changes of shape before they ran.
  graph.nodes.length = Math.min(graph.nodes.length, position + sampler.pick([1, 2, 4]));
  graph.outputs = { last: graph.nodes.length - 1 };
}

test("a mutated program is refused, or runs within its own tensors", async () => {
  const { graph: sound, weights: all } = sampleProgram();
  const counts = { refused: 0, ran: 0 };
  for (let seed = 0; seed < 1500; seed++) {
    const sampler = createSampler(seed);
    const graph = structuredClone(sound);
    const nudged = seed % 3 > 0;
    (nudged ? nudge : mutateJson)(graph, sampler);
    const needed = nudged
      ? graph.nodes.reduce((sum, { op, shape }) => sum + (op === "weight" ? elementsOf(shape) : 0), 0)
      : all.length;
    const weights = Float32Array.from({ length: needed }, (_, i) => all[i % all.length]);
    try {
      const network = await loadProgram({ graph, weights }, { maxBytes: 1 << 22 });
      const given = Object.entries(sampleInputs(2, 6)).filter(([name]) =>
        graph.nodes.some((node) => node.name === name),
      );
      const first = network.run(Object.fromEntries(given));
      // A read outside a tensor would see what this other run leaves behind, and a write would harm the weights.
      network.run(
        Object.fromEntries(
          given.map(([name, { shape }]) => [name, filled(shape.with(0, 2 + (seed % 2)), () => Number.NaN)]),
        ),
      );
      expect(network.run(Object.fromEntries(given)), `seed ${seed}`).toEqual(first);
      for (const { shape, data } of Object.values(first)) expect(data.length).toBe(elementsOf(shape));
      counts.ran++;
    } catch (error) {
      if (!(error instanceof ElsewiseError)) throw new Error(`seed ${seed}`, { cause: error });
      counts.refused++;
    }
  }
  expect(Math.min(counts.ran, counts.refused)).toBeGreaterThan(250);
});
