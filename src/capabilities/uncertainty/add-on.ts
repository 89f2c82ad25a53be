// Gives each recourse plan the share of plausible refits under which it still meets its target, and can demand one.
import type { FlatModel } from "../../kernel/layout.ts";
import type { AddOn, Demand } from "../recourse/demands/demand.ts";
import type { Aim } from "../recourse/target.ts";
import { countedShare } from "./counted-share.ts";
import { normalShare } from "./normal-share.ts";
import type { Refits } from "./refits.ts";

export interface RefitShare {
  of(row: Float64Array, aim: Aim): number;
  atLeast(least: number): Omit<Demand, "sentence" | "bindsInstance">;
}

export function refitAddOn(refits: Refits, model: FlatModel, least: number | undefined): AddOn {
  const share = model.start.length === 1 ? normalShare(refits, model) : countedShare(refits, model);
  const fields: AddOn["fields"] = (row, aim) => ({ refitShare: share.of(row, aim) });
  if (least === undefined) return { fields };
  const sentence = `The plan must hold in ${Number((100 * least).toPrecision(12))}% of refits`;
  return { fields, demand: { sentence, bindsInstance: true, ...share.atLeast(least) } };
}
