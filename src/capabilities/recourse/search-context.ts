import type { Bundle } from "../../bundle/bundle.ts";
import type { Predictor } from "../../model/predictor.ts";
import type { RowCodec } from "../../table/row-codec.ts";
import { Finder } from "./finder.ts";
import { RecourseKernel } from "./kernel/problem.ts";
import { createSolvers, type Solvers } from "./kernel/solvers.ts";
import { toLattice } from "./lattice.ts";
import { Links } from "./links.ts";
import { MAX_RANGES } from "./request.ts";
import { RuleWriter } from "./rule-writer.ts";

/** What it takes to search for one instance's plans. A bundle has one, which its capabilities share. */
export interface SearchContext {
  bundle: Bundle;
  codec: RowCodec;
  predictor: Predictor;
  kernel: RecourseKernel;
  solvers: Solvers;
  ruleWriter: RuleWriter;
  links: Links;
  finder: Finder;
}

export function createSearchContext(bundle: Bundle, codec: RowCodec, predictor: Predictor): SearchContext {
  const { features, classes, constraints, regions } = bundle;
  const lattice = toLattice(features);
  const kernel = new RecourseKernel(predictor.kernel, lattice, classes?.length ?? MAX_RANGES);
  const links = new Links(kernel, codec);
  return {
    bundle,
    codec,
    predictor,
    kernel,
    solvers: createSolvers(kernel, lattice, regions),
    ruleWriter: new RuleWriter(kernel, codec, constraints),
    links,
    finder: new Finder(kernel, links, predictor, features),
  };
}
