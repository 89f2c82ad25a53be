import type { Bundle } from "../../bundle/bundle.ts";
import type { Predictor } from "../../model/predictor.ts";
import type { RowCodec } from "../../table/row-codec.ts";
import { Finder } from "./finder.ts";
import { RecourseKernel } from "./kernel/problem.ts";
import { createSolvers, type Solvers } from "./kernel/solvers.ts";
import { toLattice } from "./lattice.ts";
import { MAX_RANGES } from "./request.ts";
import { Rulebook } from "./rulebook.ts";

/** What it takes to search for one instance's plans. A bundle has one, which its capabilities share. */
export interface SearchContext {
  bundle: Bundle;
  codec: RowCodec;
  predictor: Predictor;
  kernel: RecourseKernel;
  solvers: Solvers;
  rulebook: Rulebook;
  finder: Finder;
}

export function createSearchContext(bundle: Bundle, codec: RowCodec, predictor: Predictor): SearchContext {
  const { features, classes, constraints, regions } = bundle;
  const lattice = toLattice(features);
  const kernel = new RecourseKernel(predictor.kernel, lattice, classes?.length ?? MAX_RANGES);
  return {
    bundle,
    codec,
    predictor,
    kernel,
    solvers: createSolvers(kernel, lattice, regions),
    rulebook: new Rulebook(kernel, codec, constraints),
    finder: new Finder(kernel, predictor, features),
  };
}
