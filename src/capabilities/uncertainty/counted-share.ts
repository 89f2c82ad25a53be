// The share of refits that meet an aim, among three classes or more. A class must then beat several rivals at once,
// which has no closed form, so the refits are counted. The rows that pass are no convex set, and nothing is proved.
import { meanOf } from "../../core/vectors.ts";
import { cellStarts, type FlatModel } from "../../kernel/layout.ts";
import type { Aim } from "../recourse/target.ts";
import type { RefitShare } from "./add-on.ts";
import { logOdds } from "./log-odds.ts";
import type { Refits } from "./refits.ts";

/** How far an anchor's numbers lie from the instance's, in their scales. */
const DISTANCES = [2, 8, 0.5, 32];

export function countedShare(refits: Refits, model: FlatModel): RefitShare {
  const slacksAt = (row: Float64Array, aim: Aim): Float64Array => slacksOf(refits.score(row).refitted, aim);
  return {
    of: (row, aim) => shareHeld(slacksAt(row, aim)),
    atLeast: (least) => ({
      steps: refits.steps,
      margin(row, aim) {
        const slacks = slacksAt(row, aim);
        // Where no refit holds, the slack, which is then negative, still shows the way.
        return (shareHeld(slacks) || meanOf(slacks)) - least;
      },
      anchors: (home, [wanted]) => anchorsFor(refits, model, home, wanted),
    }),
  };
}

function shareHeld(slacks: Float64Array): number {
  let held = 0;
  for (let b = 0; b < slacks.length; b++) if (slacks[b] >= 0) held++;
  return held / slacks.length;
}

/** For each refit, at least 0 if it meets the aim. */
function slacksOf(scores: readonly Float64Array[], [wanted, probability]: Aim): Float64Array {
  if (!Number.isNaN(probability)) {
    const edge = Math.log(probability / (1 - probability));
    return logOdds(scores, wanted).map((odds) => odds - edge);
  }
  const leads = new Float64Array(scores[wanted].length).fill(Infinity);
  for (const rival of scores.filter((_, k) => k !== wanted))
    for (let b = 0; b < leads.length; b++) leads[b] = Math.min(leads[b], scores[wanted][b] - rival[b]);
  return leads;
}

/** Rows whose every feature favours the class over one rival. Later ones take the next best categories. */
function* anchorsFor(
  refits: Refits,
  model: FlatModel,
  home: Float64Array,
  wanted: number,
): Iterable<Float64Array> {
  const { own } = refits.score(home);
  const [starts, weights] = [cellStarts(model.forest), model.network?.weights ?? []];
  const rivals = [...own.keys()].filter((k) => k !== wanted).sort((a, b) => own[b] - own[a]);
  for (const [rank, distance] of DISTANCES.entries()) {
    for (const rival of rivals) {
      const lead = (cell: number): number =>
        weights[cell * own.length + wanted] - weights[cell * own.length + rival];
      yield Float64Array.from(refits.features, (feature, f) => {
        if (feature.type !== "category")
          return home[f] + Math.sign(lead(starts[f])) * distance * (feature.scale ?? 1);
        const levels = [...feature.categories.keys()].sort(
          (a, b) => lead(starts[f] + b) - lead(starts[f] + a),
        );
        return levels[rank % levels.length] ?? home[f];
      });
    }
  }
}
