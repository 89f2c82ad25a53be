// What can be asked of a regression at a point: a class's probability, the mean, or the chance of a value at most t.
// Each is read on a scale with no bounds, its margin, where it is nearer to normal and an interval cannot leave [0, 1].

import { normalCdf, normalDensity } from "../../core/normal.ts";
import { meanSquare } from "./draws.ts";
import { entropyOf, type Split, splitByMoments, splitEntropy } from "./entropy.ts";
import { type ByClass, byClass, logOdds } from "./log-odds.ts";
import type { Scores } from "./refits.ts";
import type { Posterior } from "./refits-part.ts";

export interface Reading extends Split {
  /** The model's own margin, and every refit's. */
  centre: number;
  margins: Float64Array;
}

export interface Question {
  read(scores: Scores): Reading;
  fromMargin(margin: number): number;
}

/** Keeps the margin of a threshold finite where the label has no noise. */
const LEAST_NOISE = 1e-100;

export function meanQuestion({ noise = 0 }: Posterior): Question {
  return {
    read: ({ own: [centre], refitted: [margins] }) => ({
      centre,
      margins,
      epistemic: meanSquare(margins, centre),
      aleatoric: noise ** 2,
    }),
    fromMargin: (margin) => margin,
  };
}

export function thresholdQuestion({ method, noise = 0, noises }: Posterior, threshold: number): Question {
  const marginOf = (mean: number, own: number): number => (threshold - mean) / Math.max(own, LEAST_NOISE);
  return {
    read({ own, refitted }) {
      const centre = marginOf(own[0], noise);
      const margins = refitted[0].map((mean, b) => marginOf(mean, noises[b]));
      if (method === "predictive-clt") {
        const variance = 2 * normalDensity(centre) ** 2 * meanSquare(margins, centre);
        return { centre, margins, ...splitByMoments([normalCdf(centre), normalCdf(-centre)], variance) };
      }
      const below = margins.map(normalCdf);
      return {
        centre,
        margins,
        ...splitByRefits([below.map(Math.log), below.map((share) => Math.log(1 - share))]),
      };
    },
    fromMargin: normalCdf,
  };
}

export function classQuestion({ method }: Posterior, wanted: number): Question {
  return {
    read({ own, refitted }) {
      const [model, all] = [own.map((score) => Float64Array.of(score)), refitted].map(byClass);
      const split = method === "predictive-clt" ? splitByDeltaMethod(model, all) : splitByRefits(all);
      return { centre: logOdds(model, wanted)[0], margins: logOdds(all, wanted), ...split };
    },
    fromMargin: sigmoid,
  };
}

function sigmoid(margin: number): number {
  return 1 / (1 + Math.exp(-margin));
}

/** The entropy of the refits' mean prediction, and the mean of their entropies. */
function splitByRefits(scores: ByClass): Split {
  const count = scores[0].length;
  const [odds, means] = [new Float64Array(scores.length), new Float64Array(scores.length)];
  let entropies = 0;
  for (let b = 0; b < count; b++) {
    let [top, total, gaps] = [scores[0][b], 0, 0];
    for (let k = 1; k < scores.length; k++) top = Math.max(top, scores[k][b]);
    for (let k = 0; k < scores.length; k++) {
      const gap = top - scores[k][b];
      odds[k] = gap === 0 ? 1 : Math.exp(-gap);
      total += odds[k];
      if (odds[k] > 0) gaps += odds[k] * gap;
    }
    for (let k = 0; k < scores.length; k++) means[k] += odds[k] / (total * count);
    entropies += Math.log(total) + gaps / total;
  }
  return splitEntropy(entropyOf([...means]), entropies / count);
}

/** A class's probability moves by itself times its score's move, less the mean move under all the probabilities. */
function splitByDeltaMethod(model: ByClass, scores: ByClass): Split {
  const probabilities = model.map((_, k) => sigmoid(logOdds(model, k)[0]));
  let variance = 0;
  for (let b = 0; b < scores[0].length; b++) {
    let mean = 0;
    for (let k = 0; k < scores.length; k++) mean += probabilities[k] * (scores[k][b] - model[k][0]);
    for (let k = 0; k < scores.length; k++)
      variance += (probabilities[k] * (scores[k][b] - model[k][0] - mean)) ** 2;
  }
  return splitByMoments(probabilities, variance / scores[0].length);
}
