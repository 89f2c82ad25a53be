import type { F64Ptr, I32Ptr, Ptr } from "./pointers.ts";

export type EncoderPtr = Ptr<"Encoder">;
export type SamplePtr = Ptr<"Sample">;
export type NeighboursPtr = Ptr<"Neighbours">;
export type AccordPtr = Ptr<"Accord">;
export type RelabelledPtr = Ptr<"Relabelled">;
export type LassoPtr = Ptr<"Lasso">;
export type DensityPtr = Ptr<"Density">;

/** What assembly/embedding/exports.ts exports. */
export interface EmbeddingExports {
  createEncoder(forest: Ptr<"Forest">): EncoderPtr;
  encodeRow(encoder: EncoderPtr, row: F64Ptr, code: F64Ptr): void;
  routeRow(encoder: EncoderPtr, row: F64Ptr, leaves: I32Ptr): void;
  createSample(
    encoder: EncoderPtr,
    rulers: F64Ptr,
    codes: F64Ptr,
    levels: I32Ptr,
    count: number,
    entries: F64Ptr,
  ): SamplePtr;
  createNeighbours(sample: SamplePtr): NeighboursPtr;
  decodeByNeighbours(neighbours: NeighboursPtr, code: F64Ptr, count: number, row: F64Ptr): void;
  createAccord(sample: SamplePtr, sorted: F64Ptr): AccordPtr;
  createRelabelled(encoder: EncoderPtr, accord: AccordPtr, axes: I32Ptr, thresholds: F64Ptr): RelabelledPtr;
  decodeByRelabelling(relabelled: RelabelledPtr, code: F64Ptr, row: F64Ptr): void;
  createLasso(neighbours: NeighboursPtr, accord: AccordPtr, eigenvalues: F64Ptr): LassoPtr;
  decodeByLasso(lasso: LassoPtr, code: F64Ptr, row: F64Ptr): void;
  createDensity(
    sample: SamplePtr,
    heldOut: number,
    treeCount: number,
    roots: I32Ptr,
    nodes: I32Ptr,
    patchCount: number,
    centres: F64Ptr,
    spreads: F64Ptr,
  ): DensityPtr;
  logDensity(density: DensityPtr, row: F64Ptr): number;
  patchCentre(density: DensityPtr, patch: number, row: F64Ptr): void;
}
