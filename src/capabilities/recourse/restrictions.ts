import type { Constraint, Constraints } from "../../table/constraints.ts";
import type { Feature } from "../../table/feature.ts";
import type { FeatureLink } from "../../table/links.ts";
import type { Obstacle } from "./answer.ts";

type Source = Obstacle["source"];

/** One rule that a plan must keep, and that could be lifted by itself. A demand is known by its place among the request's. */
export type Restriction = { source: Source } & (
  | { rule: "range"; feature: string; constraint: Pick<Constraint, "min" | "max"> }
  | { rule: keyof Constraint; feature: string; constraint: Constraint }
  | { rule: "link"; link: FeatureLink }
  | { rule: "maxChanges"; limit: number }
  | { rule: "demand"; sentence: string; index: number }
);

/** The rules of a bundle or a request. */
export interface Rules {
  constraints?: Constraints;
  links?: readonly FeatureLink[];
  maxChanges?: number;
}

export function rangeRestrictions(features: readonly Feature[]): Restriction[] {
  return features.flatMap((feature): Restriction[] => {
    if (feature.type === "category" || (feature.min === undefined && feature.max === undefined)) return [];
    const { name, min, max } = feature;
    return [{ source: "bundle", rule: "range", feature: name, constraint: { min, max } }];
  });
}

export function restrictionsOf(
  { constraints = {}, links = [], maxChanges }: Rules,
  source: Source,
): Restriction[] {
  const restrictions: Restriction[] = [];
  for (const [feature, constraint] of Object.entries(constraints)) {
    for (const rule of Object.keys(constraint) as (keyof Constraint)[]) {
      if (constraint[rule] === undefined || constraint[rule] === false) continue;
      restrictions.push({ source, rule, feature, constraint: { [rule]: constraint[rule] } });
    }
  }
  for (const link of links) restrictions.push({ source, rule: "link", link });
  if (maxChanges !== undefined) restrictions.push({ source, rule: "maxChanges", limit: maxChanges });
  return restrictions;
}
