// What a program must satisfy before any of it is trusted, and its two sections in a bundle.
import { damaged, ensure, jsonSection, parseSection, type Sections } from "../bundle/container.ts";
import { type Dimension, elementsOf, type Graph, graphSchema, type Program, type Shape } from "./program.ts";
import { isFixed, ShapeError, shapeOf } from "./shapes.ts";

interface CheckedProgram extends Program {
  readonly sizeNames: readonly string[];
  /** Of each node, in terms of those sizes. */
  readonly shapes: readonly Shape[];
}

/** The weights are stored as their bits, in a section of integers, which is a type that every release reads. */
export function programSections(name: string, { graph, weights }: Program): Sections {
  const bits = new Int32Array(weights.buffer, weights.byteOffset, weights.length);
  return new Map([
    [name, jsonSection(graph)],
    [`${name}.weights`, bits],
  ]);
}

export function readProgram(name: string, sections: Sections): Program {
  const graph = parseSection(sections.get(name), graphSchema, name);
  const bits = sections.get(`${name}.weights`);
  ensure(bits instanceof Int32Array, `its ${name}.weights section is absent or of the wrong type`);
  const weights = new Float32Array(bits.buffer, bits.byteOffset, bits.length);
  return checkProgram({ graph, weights });
}

/** The result has a private copy of the graph. */
export function checkProgram(program: Program): CheckedProgram {
  const parsed = graphSchema.safeParse(program.graph);
  if (!parsed.success) throw damaged(`a network is wrong at "${parsed.error.issues[0].path.join(".")}"`);
  const [graph, { weights }] = [parsed.data, program];
  const { nodes, outputs } = graph;

  const ordered = nodes.every(({ args }, i) => args.every((arg) => arg < i));
  ensure(ordered, "a node of a network reads one that does not come before it");
  ensure(
    Object.values(outputs).every((node) => node < nodes.length),
    "an output of a network is none of its nodes",
  );
  const inputs = nodes.filter((node) => node.op === "input");
  ensure(
    new Set(inputs.map(({ name }) => name)).size === inputs.length,
    "two inputs of a network have one name",
  );
  const needed = nodes.reduce((sum, node) => sum + (node.op === "weight" ? elementsOf(node.shape) : 0), 0);
  ensure(weights.length === needed, `a network has ${weights.length} weights, where it needs ${needed}`);

  const names = inputs.flatMap(({ shape }) => shape.filter((length): length is string => !isFixed(length)));
  const sizes = new Map(names.map((name) => [name, name]));
  const shapes = shapesOf(graph, sizes, (problem) => damaged(`in a network, ${problem}`));
  return { graph, weights, sizeNames: [...sizes.keys()], shapes };
}

/** The shape of every node. `refuse` makes the error for one that does not suit its arguments. */
export function shapesOf(
  { nodes }: Graph,
  sizes: ReadonlyMap<string, Dimension>,
  refuse: (problem: string) => Error,
): Shape[] {
  const shapes: Shape[] = [];
  for (const node of nodes) {
    try {
      shapes.push(
        shapeOf(
          node,
          node.args.map((arg) => shapes[arg]),
          sizes,
        ),
      );
    } catch (error) {
      throw error instanceof ShapeError ? refuse(`at node ${shapes.length}, ${error.message}`) : error;
    }
  }
  return shapes;
}
