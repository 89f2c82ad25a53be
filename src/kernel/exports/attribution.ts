import type { Search } from "../../../assembly/attribution/abi.ts";
import type { F64Ptr, I32Ptr, ModelPtr, Ptr } from "./pointers.ts";
import type { ArenaPtr } from "./transport.ts";

/** What assembly/attribution/exports.ts exports. */
export interface AttributionExports {
  coverLatest(model: ModelPtr, covers: F64Ptr): void;
  createTreeShap(model: ModelPtr, covers: F64Ptr, players: I32Ptr, means: F64Ptr): Ptr<"TreeShap">;
  explainTrees(shap: Ptr<"TreeShap">, model: ModelPtr, score: number, values: F64Ptr): void;
  createLinearForm(model: ModelPtr): Ptr<"LinearForm">;
  addLinearTerms(
    form: Ptr<"LinearForm">,
    model: ModelPtr,
    row: F64Ptr,
    score: number,
    factor: number,
    terms: F64Ptr,
  ): void;
  createTrials(
    arena: ArenaPtr,
    model: ModelPtr,
    instance: F64Ptr,
    fillers: F64Ptr,
    fillerCount: number,
    size: number,
    keeps: boolean,
    total: number,
    budget: number,
    seed: number,
  ): Ptr<"Trials">;
  searchSets(trials: Ptr<"Trials">, search: Search, best: F64Ptr, outputs: F64Ptr): number;
}
