import { Setting, type Tactic } from "../../../assembly/population/abi.ts";
import type { FeatureLink } from "../../table/links.ts";
import type { RowCodec } from "../../table/row-codec.ts";
import type { PopulationRequest } from "./request.ts";
import type { Destination } from "./target.ts";

/** A request as the kernel's `Setting` lays it out, and then a `Tether` for each link. */
export function toSettings(
  { rows, maxRows = Infinity, maxChanges = Infinity, maxCost = Infinity, seed = 0 }: PopulationRequest,
  { output, sample, quota }: Destination,
  links: readonly FeatureLink[],
  codec: RowCodec,
  tactics: Tactic,
): number[] {
  const settings = new Array<number>(Setting.Size);
  settings[Setting.Targets] = sample.length;
  settings[Setting.Links] = links.length;
  settings[Setting.Output] = output;
  settings[Setting.MaxRows] = Math.min(maxRows, quota?.rows ?? rows.length);
  settings[Setting.MaxChanges] = Math.min(maxChanges, codec.features.length);
  settings[Setting.MaxCost] = maxCost ** 2;
  settings[Setting.Cutoff] = quota?.cutoff ?? Number.NaN;
  settings[Setting.Seed] = seed >>> 0;
  settings[Setting.Tactics] = tactics;
  const tethers = links.flatMap(({ feature, atMost, raises, by = 1 }) => [
    codec.indexOf(feature, "links"),
    codec.indexOf(atMost ?? raises ?? feature, "links"),
    raises === undefined ? Number.NaN : by,
  ]);
  return settings.concat(tethers);
}
