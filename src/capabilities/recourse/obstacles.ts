import type { Obstacle } from "./answer.ts";
import type { SearchResult } from "./finder.ts";
import type { Restriction } from "./restrictions.ts";
import { describeRestriction } from "./sentence.ts";

/** One search may use this share of the steps that are left. */
const SHARE = 1 / 4;

/**
 * Pares restrictions that leave no plan down to a set from which none can be spared (Chinneck's deletion filter, tried
 * on whole runs of them first). One goes only on a proof that there is still no plan, so the set is always one that
 * leaves none. Earlier ones go first.
 */
export function findObstacles(
  restrictions: readonly Restriction[],
  search: (restrictions: readonly Restriction[], steps: number) => SearchResult,
  steps: number,
): { obstacles: Obstacle[]; irreducible: boolean } {
  let kept = restrictions;
  let stepsLeft = steps;
  let irreducible = true;

  function drop(run: readonly Restriction[]): void {
    const others = kept.filter((restriction) => !run.includes(restriction));
    const granted = stepsLeft * SHARE;
    const result = granted > 0 ? search(others, granted) : undefined;
    if (result) stepsLeft -= granted - result.stepsLeft;
    if (result?.isProved && !result.plan) kept = others;
    else if (result && run.length > 1) {
      drop(run.slice(0, run.length >> 1));
      drop(run.slice(run.length >> 1));
    } else irreducible &&= result?.plan !== undefined;
  }

  if (restrictions.length > 0) drop(restrictions);
  return { obstacles: kept.map(toObstacle), irreducible };
}

function toObstacle(restriction: Restriction): Obstacle {
  const { rule, source } = restriction;
  const sentence = describeRestriction(restriction);
  if (restriction.rule === "maxChanges" || restriction.rule === "demand") return { rule, source, sentence };
  return {
    rule,
    feature: restriction.rule === "link" ? restriction.link.feature : restriction.feature,
    source,
    sentence,
  };
}
