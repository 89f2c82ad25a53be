import type { Obstacle } from "./answer.ts";
import type { Finding } from "./finder.ts";
import { describeTerm } from "./sentence.ts";
import type { Term } from "./terms.ts";

/** One search may use this share of the steps that are left. */
const SHARE = 1 / 4;

/**
 * Pares terms that leave no plan down to a set from which none can be spared (Chinneck's deletion filter, tried on
 * whole runs of terms first). A term goes only on a proof that there is still no plan, so the set is always one that
 * leaves none. Earlier terms go first.
 */
export function findObstacles(
  terms: readonly Term[],
  search: (terms: readonly Term[], steps: number) => Finding,
  steps: number,
): { obstacles: Obstacle[]; irreducible: boolean } {
  let kept = terms;
  let stepsLeft = steps;
  let irreducible = true;

  function drop(run: readonly Term[]): void {
    const others = kept.filter((term) => !run.includes(term));
    const granted = stepsLeft * SHARE;
    const finding = granted > 0 ? search(others, granted) : undefined;
    if (finding) stepsLeft -= granted - finding.stepsLeft;
    if (finding?.isProved && !finding.plan) kept = others;
    else if (finding && run.length > 1) {
      drop(run.slice(0, run.length >> 1));
      drop(run.slice(run.length >> 1));
    } else irreducible &&= finding?.plan !== undefined;
  }

  if (terms.length > 0) drop(terms);
  return { obstacles: kept.map(toObstacle), irreducible };
}

function toObstacle(term: Term): Obstacle {
  const { rule, source } = term;
  const sentence = describeTerm(term);
  if (term.rule === "maxChanges" || term.rule === "demand") return { rule, source, sentence };
  return { rule, feature: term.rule === "link" ? term.link.feature : term.feature, source, sentence };
}
