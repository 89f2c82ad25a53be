import type { Capability } from "../../engine/capability.ts";
import type { Engine } from "../../engine/engine.ts";
import type { AddOn } from "./demands/demand.ts";
import type { RecourseRequest } from "./request.ts";

/** A capability that takes part in recourse. Recourse finds these among an engine's, and imports none of them. */
export interface RecourseExtension extends Capability {
  /** What it adds to a request, if anything. */
  addOn(engine: Engine, request: RecourseRequest): AddOn | undefined;
  /** The steps that it takes before the search begins. */
  setUpSteps?(engine: Engine, request: RecourseRequest): number;
}

export function isExtension(capability: Capability): capability is RecourseExtension {
  return "addOn" in capability;
}
