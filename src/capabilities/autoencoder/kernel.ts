import type { Kernel } from "../../kernel/kernel.ts";
import type { FlatForest } from "../../kernel/layout.ts";
import type { Ptr } from "../../kernel/pointers.ts";
import type { FlatLattice } from "../recourse/kernel/problem.ts";
import { EncoderKernel } from "./encoder-kernel.ts";

/** A forest autoencoder, as assembly/autoencoder explains it. */
export interface FlatAutoencoder {
  /** A row's code is the sum of its leaves. */
  forest: FlatForest;
  /** One for each dimension, from the greatest. */
  eigenvalues: number[];
  /** Shuffled rows of the table, one after another. The first `heldOut` shaped neither the trees nor the density. */
  entries: Float64Array;
  heldOut: number;
  /** For each node, the test of a code that stands in for its split. */
  axes: Int32Array;
  thresholds: Float64Array;
  /** The density's coarse trees, on the forest's splits, with numbered leaves. Bundles store them by these names. */
  patchRoots: Int32Array;
  patchNodes: Int32Array;
  /** The density takes a number as its distance from its centre, in spreads. */
  centres: Float64Array;
  spreads: Float64Array;
}

/** A tree has one more leaf than it has splits. */
export function leafCount(roots: Int32Array, nodes: Int32Array): number {
  return (nodes.length / 2 + roots.length) / 2;
}

export function columnOf(entries: Float64Array, width: number, column: number): Float64Array {
  return new Float64Array(entries.length / width).map((_, row) => entries[row * width + column]);
}

/** An autoencoder inside a kernel. Decoders read `code` and write `row`. Each is set up when it is first used. */
export class AutoencoderKernel extends EncoderKernel {
  readonly #flat: FlatAutoencoder;
  readonly #samplePtr: Ptr<"Sample">;
  #neighboursPtr?: Ptr<"Neighbours">;
  #intersectionPtr?: Ptr<"LeafIntersection">;
  #relabelledPtr?: Ptr<"Relabelled">;
  #lassoPtr?: Ptr<"Lasso">;
  #densityPtr?: Ptr<"Density">;

  /** `levels` has each feature's count of categories, or `NUMBER`. */
  constructor(kernel: Kernel, flat: FlatAutoencoder, lattice: FlatLattice, levels: readonly number[]) {
    super(kernel, flat.forest);
    this.#flat = flat;
    this.#samplePtr = kernel.call.createSample(
      this.ptr,
      kernel.copyDoubles(lattice.rulers),
      kernel.copyDoubles(lattice.codes),
      kernel.copyIntegers(levels),
      flat.entries.length / levels.length,
      kernel.copyDoubles(flat.entries),
    );
  }

  decodeByNeighbours(count: number): void {
    this.kernel.call.decodeByNeighbours(this.#neighbours(), this.code.ptr, count, this.row.ptr);
  }

  decodeByRelabelling(): void {
    const { kernel } = this;
    this.#relabelledPtr ??= kernel.call.createRelabelled(
      this.ptr,
      this.#intersection(),
      kernel.copyIntegers(this.#flat.axes),
      kernel.copyDoubles(this.#flat.thresholds),
    );
    kernel.call.decodeByRelabelling(this.#relabelledPtr, this.code.ptr, this.row.ptr);
  }

  decodeByLasso(): void {
    const { kernel } = this;
    this.#lassoPtr ??= kernel.call.createLasso(
      this.#neighbours(),
      this.#intersection(),
      kernel.copyDoubles(this.#flat.eigenvalues),
    );
    kernel.call.decodeByLasso(this.#lassoPtr, this.code.ptr, this.row.ptr);
  }

  /** The logarithm of the density at a row, but for a constant. */
  logDensity(row: Float64Array): number {
    // Setting up may grow the memory, and so empty a row that is a view of it.
    this.row.view.set(row);
    return this.kernel.call.logDensity(this.#density(), this.row.ptr);
  }

  coarseLeafCentre(leaf: number): Float64Array {
    this.kernel.call.coarseLeafCentre(this.#density(), leaf, this.row.ptr);
    return this.row.view.slice();
  }

  #neighbours(): Ptr<"Neighbours"> {
    this.#neighboursPtr ??= this.kernel.call.createNeighbours(this.#samplePtr);
    return this.#neighboursPtr;
  }

  #intersection(): Ptr<"LeafIntersection"> {
    if (this.#intersectionPtr !== undefined) return this.#intersectionPtr;
    const {
      entries,
      centres: { length: width },
    } = this.#flat;
    const sorted = this.kernel.allocate("f64", entries.length);
    for (let f = 0; f < width; f++)
      sorted.view.set(columnOf(entries, width, f).sort(), (f * entries.length) / width);
    this.#intersectionPtr = this.kernel.call.createLeafIntersection(this.#samplePtr, sorted.ptr);
    return this.#intersectionPtr;
  }

  #density(): Ptr<"Density"> {
    const { kernel } = this;
    const { heldOut, patchRoots, patchNodes, centres, spreads } = this.#flat;
    this.#densityPtr ??= kernel.call.createDensity(
      this.#samplePtr,
      heldOut,
      patchRoots.length,
      kernel.copyIntegers(patchRoots),
      kernel.copyIntegers(patchNodes),
      leafCount(patchRoots, patchNodes),
      kernel.copyDoubles(centres),
      kernel.copyDoubles(spreads),
    );
    return this.#densityPtr;
  }
}
