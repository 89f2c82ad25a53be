import type { F64Ptr, I32Ptr, ModelPtr, ProblemPtr, Ptr } from "./pointers.ts";

export type AdversaryPtr = Ptr<"Adversary">;

/** What assembly/robust/exports.ts exports. */
export interface RobustExports {
  createLastLayer(
    model: ModelPtr,
    columnCount: number,
    features: I32Ptr,
    constants: F64Ptr,
    entries: F64Ptr,
  ): Ptr<"LastLayer">;
  addCurvature(layer: Ptr<"LastLayer">, row: F64Ptr, label: number, hessian: F64Ptr): number;
  createAdversary(layer: Ptr<"LastLayer">, hessian: F64Ptr): AdversaryPtr;
  adversarySteps(adversary: AdversaryPtr): number;
  oppose(adversary: AdversaryPtr, epsilon: number, ridge: number, output: number, least: number): void;
  worstMargin(adversary: AdversaryPtr, row: F64Ptr): number;
  worstTangent(adversary: AdversaryPtr, row: F64Ptr, cut: F64Ptr): void;
  setAdversary(problem: ProblemPtr, adversary: AdversaryPtr | 0): void;
}
