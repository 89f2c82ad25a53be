import { join } from "../../core/figures.ts";
import type { Constraint } from "../../table/constraints.ts";
import type { Feature } from "../../table/feature.ts";
import { describeLink } from "../../table/links.ts";
import type { Change } from "./answer.ts";
import type { Restriction } from "./restrictions.ts";

/** One change as an instruction, such as "lower Duration from 24 to 18". */
export function instruction({ name, type }: Feature, { from, to }: Change): string {
  if (from === null) return `set ${name} to ${to}`;
  const verb = type === "category" ? "change" : Number(to) > Number(from) ? "raise" : "lower";
  return `${verb} ${name} from ${from} to ${to}`;
}

/** Clauses as one sentence. It has no full stop, which after a number would look like part of it. */
export function sentence(clauses: readonly string[]): string {
  const text = join(clauses, "and");
  return text[0].toUpperCase() + text.slice(1);
}

/** A rule in words, such as "Age may only rise". */
export function describeRestriction(restriction: Restriction): string {
  if (restriction.rule === "maxChanges") {
    return `At most ${restriction.limit} feature${restriction.limit === 1 ? "" : "s"} may change`;
  }
  if (restriction.rule === "demand") return restriction.sentence;
  if (restriction.rule === "link") return describeLink(restriction.link);
  const { direction, min, max, maxIncrease, maxDecrease, allowed }: Constraint = restriction.constraint;
  const name = restriction.feature;
  if (direction) return `${name} may only ${direction === "increase" ? "rise" : "fall"}`;
  if (maxIncrease !== undefined) return `${name} may rise by at most ${maxIncrease}`;
  if (maxDecrease !== undefined) return `${name} may fall by at most ${maxDecrease}`;
  if (min !== undefined && max !== undefined) return `${name} may only go to values from ${min} to ${max}`;
  if (min !== undefined) return `${name} may not go below ${min}`;
  if (max !== undefined) return `${name} may not go above ${max}`;
  return allowed?.length ? `${name} may only change to ${join(allowed, "or")}` : `${name} is fixed`;
}
