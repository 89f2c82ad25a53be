import { type SearchPart, Setting } from "../../../assembly/population/abi.ts";
import type { PopulationRequest } from "./request.ts";
import type { Destination } from "./target.ts";

/** A request as the kernel's `Setting` lays it out. */
export function toSettings(
  { rows, maxRows = Infinity, maxChanges = Infinity, maxCost = Infinity, seed = 0 }: PopulationRequest,
  { output, sample, quota }: Destination,
  featureCount: number,
  parts: SearchPart,
): number[] {
  const settings = new Array<number>(Setting.Size);
  settings[Setting.Targets] = sample.length;
  settings[Setting.Output] = output;
  settings[Setting.MaxRows] = Math.min(maxRows, quota?.rows ?? rows.length);
  settings[Setting.MaxChanges] = Math.min(maxChanges, featureCount);
  settings[Setting.MaxCost] = maxCost ** 2;
  settings[Setting.Cutoff] = quota?.cutoff ?? Number.NaN;
  settings[Setting.Seed] = seed >>> 0;
  settings[Setting.Parts] = parts;
  return settings;
}
