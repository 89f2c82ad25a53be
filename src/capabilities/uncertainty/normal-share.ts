// The share of refits that meet an aim, for a model with one score. The aim is then a range of that score, and the
// refits' scores are taken as normal, with their own mean m and spread s. If the range's ends are A and B
// spreads away, the share is Φ(A) + Φ(B) − 1.
//
// For a share of a half or more, the pairs (A, B) that reach it are a convex set. Multiplied by s, a tangent to it reads
// α (m − low) + β (high − m) ≥ γ s. Since m is affine in the row and s is convex, the rows that pass are a convex set
// too, and the tangent to s completes a cut.

import { normalCdf, normalDensity } from "../../core/normal.ts";
import { meanOf } from "../../core/vectors.ts";
import { classCount, type FlatModel } from "../../kernel/layout.ts";
import { caseCount, caseOf, UNSEEN } from "../../model/design.ts";
import type { Cut } from "../recourse/demands/demand.ts";
import type { Aim } from "../recourse/target.ts";
import type { RefitShare } from "./add-on.ts";
import { meanSquare } from "./draws.ts";
import type { Refits } from "./refits.ts";

const BISECTIONS = 60;
/** Within this many spreads of both ends lies more than any share that can be demanded. */
const AMPLE = 5;

interface Standing {
  /** The refits' mean score, and each one's own. */
  score: number;
  refitted: Float64Array;
  spread: number;
  /** How far inside the range's low and high end the score is. */
  rooms: number[];
}

export function normalShare(refits: Refits, model: FlatModel): RefitShare {
  const standingOf = (row: Float64Array, aim: Aim): Standing => {
    const [refitted] = refits.score(row).refitted;
    const score = meanOf(refitted);
    const [low, high] = classCount(model) > 0 ? scoresFor(aim) : aim.slice(1);
    const spread = Math.sqrt(meanSquare(refitted, score)) || Number.MIN_VALUE;
    return { score, refitted, spread, rooms: [score - low, high - score] };
  };
  const of = (row: Float64Array, aim: Aim): number => {
    const { rooms, spread } = standingOf(row, aim);
    return shareWithin(rooms.map((room) => room / spread));
  };
  return {
    of,
    atLeast: (least) => ({
      steps: refits.steps,
      margin: (row, aim) => of(row, aim) - least,
      cut: (row, aim) => tangent(refits, model, row, standingOf(row, aim), least),
    }),
  };
}

/** The range of the second class's log-odds that meets an aim. */
function scoresFor([output, probability]: Aim): number[] {
  const edge = Number.isNaN(probability) ? 0 : Math.log(probability / (1 - probability));
  return output === 1 ? [edge, Infinity] : [-Infinity, -edge];
}

function shareWithin([above, below]: readonly number[]): number {
  return Math.max(0, normalCdf(above) + normalCdf(below) - 1);
}

function tangent(
  refits: Refits,
  model: FlatModel,
  row: Float64Array,
  standing: Standing,
  least: number,
): Cut {
  const { rooms, spread } = standing;
  const reaches = rooms.map((room) => room / spread);
  // Moving both ends out by as many spreads finds a point of the edge.
  let [short, enough] = [0, AMPLE - Math.min(...reaches)];
  for (let turn = 0; turn < BISECTIONS; turn++) {
    const middle = (short + enough) / 2;
    if (shareWithin(reaches.map((reach) => reach + middle)) < least) short = middle;
    else enough = middle;
  }
  const edge = reaches.map((reach) => reach + enough);
  const densities = edge.map(normalDensity);
  const [alpha, beta] = densities.map((density) => density / (densities[0] + densities[1]));
  // An open end has no density, and takes no part.
  const gamma = (alpha && alpha * edge[0]) + (beta && beta * edge[1]);

  const cut = slopesOf(refits, model, standing, alpha - beta, gamma);
  // The constant gives the row its known shortfall. No plan fills or empties a number, so its missing cell is moot.
  let constant = -enough * spread;
  for (let f = 0, first = 0; f < row.length; first += caseCount(refits.features[f++])) {
    const feature = refits.features[f];
    const isAmount = feature.type !== "category" && !Number.isNaN(row[f]);
    constant -= cut[first + caseOf(feature, row[f])] * (isAmount ? row[f] : 1);
  }
  return cut.fill(constant, -1);
}

/** The gradient of `lean · m − caution · s`, by cell. That of s is each weight's covariance with the score, over s. */
function slopesOf(
  { posterior, features }: Refits,
  model: FlatModel,
  standing: Standing,
  lean: number,
  caution: number,
): Cut {
  const { deviations, refits, slots, spreads } = posterior;
  const { score, refitted, spread } = standing;
  const pulls = refitted.map((own) => (lean - (caution * (own - score)) / spread) / refits);
  const slopes = new Float64Array(slots.length + 1);
  for (const [cell, slot] of slots.entries())
    if (slot !== UNSEEN)
      for (let b = 0; b < refits; b++) slopes[cell] += deviations[slot * refits + b] * pulls[b];
  for (let f = 0, first = 0; f < features.length; first += caseCount(features[f++]))
    if (features[f].type !== "category") slopes[first] /= spreads[f];
  for (const [cell, weight] of model.network?.weights.entries() ?? []) slopes[cell] += lean * weight;
  return slopes;
}
