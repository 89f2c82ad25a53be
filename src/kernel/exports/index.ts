import type { AttributionExports } from "./attribution.ts";
import type { EmbeddingExports } from "./embedding.ts";
import type { LinearExports } from "./linear.ts";
import type { LocalExports } from "./local.ts";
import type { ModelExports } from "./model.ts";
import type { ObliqueExports } from "./oblique.ts";
import type { OutcomeExports } from "./outcome.ts";
import type { PopulationExports } from "./population.ts";
import type { RecourseExports } from "./recourse.ts";
import type { RobustExports } from "./robust.ts";
import type { TransportExports } from "./transport.ts";

/** What every module exports. */
export interface BaseExports {
  memory: WebAssembly.Memory;
  allocate(bytes: number): number;
}

/** What assembly/index.ts exports. */
export interface KernelExports
  extends BaseExports,
    ModelExports,
    AttributionExports,
    RecourseExports,
    LinearExports,
    LocalExports,
    RobustExports,
    ObliqueExports,
    OutcomeExports,
    EmbeddingExports,
    PopulationExports,
    TransportExports {}
