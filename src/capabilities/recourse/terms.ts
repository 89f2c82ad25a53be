import type { Constraint, Constraints } from "../../table/constraints.ts";
import type { Feature } from "../../table/feature.ts";
import type { FeatureLink } from "../../table/links.ts";
import type { Obstacle } from "./answer.ts";
import type { Demand } from "./demands/demand.ts";

type Source = Obstacle["source"];

/** One rule that a plan must keep, and that could be lifted by itself. */
export type Term = { source: Source } & (
  | { rule: "range"; feature: string; constraint: Pick<Constraint, "min" | "max"> }
  | { rule: keyof Constraint; feature: string; constraint: Constraint }
  | { rule: "link"; link: FeatureLink }
  | { rule: "maxChanges"; limit: number }
  | { rule: "demand"; demand: Demand }
);

/** The rules of a bundle or a request. */
export interface Ruling {
  constraints?: Constraints;
  links?: readonly FeatureLink[];
  maxChanges?: number;
}

export function rangeTerms(features: readonly Feature[]): Term[] {
  return features.flatMap((feature): Term[] => {
    if (feature.type === "category" || (feature.min === undefined && feature.max === undefined)) return [];
    const { name, min, max } = feature;
    return [{ source: "bundle", rule: "range", feature: name, constraint: { min, max } }];
  });
}

export function termsOf({ constraints = {}, links = [], maxChanges }: Ruling, source: Source): Term[] {
  const terms: Term[] = [];
  for (const [feature, constraint] of Object.entries(constraints)) {
    for (const rule of Object.keys(constraint) as (keyof Constraint)[]) {
      if (constraint[rule] === undefined || constraint[rule] === false) continue;
      terms.push({ source, rule, feature, constraint: { [rule]: constraint[rule] } });
    }
  }
  for (const link of links) terms.push({ source, rule: "link", link });
  if (maxChanges !== undefined) terms.push({ source, rule: "maxChanges", limit: maxChanges });
  return terms;
}
