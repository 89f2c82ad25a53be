import { Vec } from "../../../core/memory";
import { Problem } from "../problem";
import { LinkKind } from "./abi";
import { Links } from "./links";
import { Rounding } from "./rounding";

export function createLinks(problem: Problem, levelCounts: Vec<f64>, capacity: i32): Links {
  return new Links(problem.moves, levelCounts, capacity);
}

export function clearLinks(links: Links): void {
  links.clear();
}

export function addLink(links: Links, kind: LinkKind, first: i32, second: i32, by: f64): void {
  links.add(kind, first, second, by);
}

export function anyLinkBinds(links: Links): bool {
  return links.anyBinds();
}

export function keepsLinks(links: Links, row: Vec<f64>): bool {
  return links.firstBroken(row, Rounding.Decimal) === null;
}

/** This and the next give how many bounds they wrote to `linkBounds`. */
export function splitAtBrokenLink(links: Links, row: Vec<f64>): i32 {
  links.split(row);
  return links.parts.boundCount;
}

export function confineToLinks(links: Links, row: Vec<f64>): i32 {
  links.confine(row);
  return links.parts.boundCount;
}

export function linkBounds(links: Links): Vec<f64> {
  return links.parts.bounds;
}
