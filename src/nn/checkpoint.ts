// All that a run needs to go on exactly as if it had not been cut. It is kept in the envelope that bundles have,
// whose checksum tells a damaged file.

import * as z from "zod";
import {
  jsonSection,
  parseSection,
  readContainer,
  type Sections,
  writeContainer,
} from "../bundle/container.ts";
import { sha256 } from "../bundle/version.ts";
import { ElsewiseError } from "../core/errors.ts";
import type { Tensor } from "../tensor/program.ts";
import type { Pass } from "./batches.ts";

/** Where one run keeps its latest state. */
export interface Checkpoint {
  /** The most steps between two writes. There is one after each validation too. */
  readonly every: number;
  /** Nothing, if nothing has been written. */
  read(): Promise<Uint8Array | undefined>;
  /** Must leave the old bytes or the new, whenever it is cut. */
  write(bytes: Uint8Array): Promise<void>;
}

/** Digests of all that decides a run's bytes. */
export interface Identity {
  /** The shapes of the weights, and the operations of the loss and the score. */
  network: string;
  /** The data and its split, the schedule, the start and the priors, the seed and the device. */
  run: string;
}

export interface Trained {
  weights: Tensor[];
  /** Infinity if the run diverged. */
  score: number;
}

export interface Progress {
  step: number;
  /** How many validations there have been, and how many of the latest brought no gain. */
  checks: number;
  stale: number;
  best: Trained;
  pass: Pass;
}

export interface Snapshot {
  progress: Progress;
  random: number;
  /** The weights, Adam's moments and the averages. */
  tensors: Tensor[];
}

const count = z.int().min(0);
const shapes = z.array(z.array(count));
const factsSchema = z.object({
  network: z.string(),
  run: z.string(),
  step: count,
  checks: count,
  stale: count,
  left: count,
  random: z.int(),
  shapes: z.object({ tensors: shapes, best: shapes }),
});

export function encodeSnapshot(
  { progress, random, tensors }: Snapshot,
  identity: Identity,
): Promise<Uint8Array> {
  const { best, pass, ...counts } = progress;
  const lists = { tensors, best: best.weights };
  const shapes = { tensors: tensors.map(({ shape }) => shape), best: best.weights.map(({ shape }) => shape) };
  const sections: Sections = new Map();
  sections.set("checkpoint", jsonSection({ ...identity, ...counts, left: pass.left, random, shapes }));
  sections.set("order", Int32Array.from(pass.order));
  sections.set("score", Float64Array.of(best.score));
  for (const [name, list] of Object.entries(lists)) {
    for (const [i, { data }] of list.entries())
      sections.set(`${name}.${i}`, new Int32Array(data.buffer, data.byteOffset, data.length));
  }
  return writeContainer(sections);
}

export async function decodeSnapshot(bytes: Uint8Array, identity: Identity): Promise<Snapshot> {
  const [sections, { network, run, left, random, shapes, ...counts }] = await open(bytes);
  if (network !== identity.network) throw refusal("is of another network, or another loss");
  if (run !== identity.run)
    throw refusal("is of another run: its data, schedule, priors, seed or device differ");
  const section = (name: string): Int32Array | Float64Array | Uint8Array => {
    const found = sections.get(name);
    if (!found) throw refusal(`lacks its ${name} section`);
    return found;
  };
  const tensorsOf = (name: keyof typeof shapes): Tensor[] =>
    shapes[name].map((shape, i) => {
      const { buffer, byteOffset, length } = section(`${name}.${i}`);
      return { shape, data: new Float32Array(buffer, byteOffset, length).slice() };
    });
  const best = { weights: tensorsOf("best"), score: section("score")[0] };
  const pass = { order: [...section("order")], left };
  return { progress: { ...counts, best, pass }, random, tensors: tensorsOf("tensors") };
}

/** SHA-256 of a JSON value and some tensors. They are taken one at a time, so they need not all fit in memory. */
export async function digest(facts: unknown, tensors: Iterable<Tensor>): Promise<string> {
  const sums = [];
  for (const { shape, data } of tensors) sums.push([shape, await sha256(data)]);
  return sha256(jsonSection([facts, sums]));
}

async function open(bytes: Uint8Array): Promise<[Sections, z.infer<typeof factsSchema>]> {
  try {
    const sections = await readContainer(bytes);
    return [sections, parseSection(sections.get("checkpoint"), factsSchema, "checkpoint")];
  } catch (error) {
    throw error instanceof ElsewiseError ? refusal("is damaged, or is a file of another kind") : error;
  }
}

function refusal(problem: string): ElsewiseError {
  const message = `The checkpoint ${problem}. Name another, or remove it to start anew.`;
  return new ElsewiseError("invalid-request", "checkpoint", message);
}
