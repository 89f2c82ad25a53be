import type { RowCodec } from "../../table/row-codec.ts";
import type { Change } from "../recourse/answer.ts";
import type { FeatureSummary, RowPlan } from "./answer.ts";
import { asListed } from "./plans.ts";

type Switches = NonNullable<FeatureSummary["switches"]>;

/** What the plans ask of each feature, the commonest first. */
export function summarise(plans: readonly RowPlan[], codec: RowCodec): FeatureSummary[] {
  const { features } = codec;
  const byName = new Map(features.map(({ name }): [string, Change[]] => [name, []]));
  for (const change of plans.flatMap(({ changes }) => changes)) {
    byName.get(change.feature)?.push(asListed(change, codec));
  }
  return features
    .flatMap(({ name, type }): FeatureSummary[] => {
      const changes = byName.get(name) ?? [];
      if (changes.length === 0) return [];
      const detail = type === "category" ? { switches: switchesOf(changes) } : amountsOf(changes);
      return [{ feature: name, rows: changes.length, ...detail }];
    })
    .sort(commonestFirst);
}

function amountsOf(changes: readonly Change[]): { raised: number; meanChange: number } {
  const rises = changes.map(({ from, to }) => Number(to) - Number(from));
  return {
    raised: rises.filter((rise) => rise > 0).length,
    meanChange: rises.reduce((sum, rise) => sum + rise, 0) / rises.length,
  };
}

function switchesOf(changes: readonly Change[]): Switches {
  const switches = new Map<string, Switches[number]>();
  for (const { from, to } of changes) {
    const key = JSON.stringify([from, to]);
    switches.set(key, { from, to, rows: 1 + (switches.get(key)?.rows ?? 0) });
  }
  return [...switches.values()].sort(commonestFirst);
}

function commonestFirst(one: { rows: number }, other: { rows: number }): number {
  return other.rows - one.rows;
}
