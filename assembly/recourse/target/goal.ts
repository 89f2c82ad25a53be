// A target is a union of goals. Each goal is judged on the model's outputs, and is also known as a convex set of
// raw scores, which is what steers and prunes a search. That set is never smaller than the goal.
import { Aim, Link } from "../../core/abi";
import { Vec } from "../../core/memory";
import { classifies, invertLink, isBinary, softplus } from "../../model/link";
import { Model } from "../../model/model";

/** How many roundings a link may take, beside one for each class. */
const LINK_ROUNDINGS: f64 = 8;
/** An output this near to 0 may have been rounded to it. */
const TINY: f64 = 1e-37;

export enum Shape {
  /** One score lies between `floor` and `ceiling`. */
  Interval = 0,
  /** One score leads each of the others by `floor`. */
  Lead = 1,
  /** One score leads the log-sum-exp of the others by `floor`. */
  Share = 2,
}

@unmanaged
export class Goal {
  low: f64 = 0;
  high: f64 = 0;
  floor: f64 = 0;
  ceiling: f64 = 0;
  steepness: f64 = 1;
  output: i32 = 0;
  score: i32 = 0;
  scoreCount: i32 = 0;
  shape: Shape = Shape.Interval;
  /** Whether the convex set is larger than the goal by more than rounding. */
  loose: bool = false;

  /** Whether the class must be the most probable, whatever its probability. */
  @inline
  get wantsTop(): bool {
    return isNaN(this.low);
  }

  read(aim: Vec<f64>, model: Model): void {
    this.output = i32(aim[Aim.Output]);
    this.low = aim[Aim.Low];
    this.high = aim[Aim.High];
    this.scoreCount = model.scoreCount;
    this.score = model.scoreCount > 1 ? this.output : 0;
    this.shape = Shape.Interval;
    this.ceiling = Infinity;
    this.steepness = model.steepness;
    this.loose = false;

    const link = model.link;
    const blur = (LINK_ROUNDINGS + model.scoreCount) * model.epsilon;
    if (!classifies(link)) {
      this.floor = scoreBeyond(model, this.low - blur * abs(this.low) - TINY, -blur);
      this.ceiling = scoreBeyond(model, this.high + blur * abs(this.high) + TINY, blur);
    } else if (isBinary(link, model.scoreCount)) {
      const least = (this.wantsTop ? 0.5 : this.low) - blur;
      this.floor = this.output === 1 ? scoreBeyond(model, least, -blur) : -Infinity;
      this.ceiling = this.output === 1 ? Infinity : scoreBeyond(model, 1 - least, blur);
    } else if (this.wantsTop) {
      this.shape = Shape.Lead;
      this.floor = -blur;
    } else {
      if (link === Link.Softmax) this.shape = Shape.Share;
      this.floor = scoreBeyond(model, this.low - blur, -blur);
      if (link === Link.NormalisedSigmoids) this.loosen();
    }
  }

  /**
   * A share of sigmoids is not convex in the scores. Over one half it takes a lead of its logit, since the
   * logarithm of a sigmoid rises no faster than its argument. A smaller share may trail by any amount.
   */
  private loosen(): void {
    this.loose = true;
    if (this.floor > 0) this.shape = Shape.Lead;
    else this.floor = -Infinity;
  }

  /** Whether the model's latest prediction meets the goal. */
  isMet(model: Model): bool {
    if (this.wantsTop) return model.topClass() === this.output;
    const output = model.outputs[this.output];
    return output >= this.low && output <= this.high;
  }

  /** Whether it is met wherever the scores lie between these bounds, each widened by `doubt`. Overwrites the prediction. */
  isMetWithin(model: Model, lows: Vec<f64>, highs: Vec<f64>, doubt: f64): bool {
    // A class is worst off with its own score low and the rest high. One score must do at both of its ends.
    for (let k = 0; k < model.scoreCount; k++) model.scores[k] = highs[k] + doubt;
    if (model.scoreCount === 1) {
      model.updateOutputs();
      if (!this.isMet(model)) return false;
    }
    model.scores[this.score] = lows[this.score] - doubt;
    model.updateOutputs();
    return this.isMet(model);
  }

  /** How far the scores lie outside the goal; negative inside it. */
  @inline
  shortfall(scores: Vec<f64>): f64 {
    const own = scores[this.score];
    if (this.shape === Shape.Interval) return max(this.floor - own, own - this.ceiling);
    return this.floor - own + this.rivals(scores);
  }

  /** The same for a local search to steer by: it is 0 on the edge of the goal itself, even of a loose one. */
  gap(scores: Vec<f64>): f64 {
    if (!this.loose) return this.shortfall(scores);
    const own = softplus(-this.steepness * scores[this.score]);
    let others: f64 = 0;
    for (let k = 0; k < this.scoreCount; k++) {
      if (k !== this.score) others += Math.exp(own - softplus(-this.steepness * scores[k]));
    }
    return Math.log(this.low * (1 + others));
  }

  /** Which of the other scores is the highest. */
  strongestRival(scores: Vec<f64>): i32 {
    let rival = i32(this.score === 0);
    for (let k = 0; k < this.scoreCount; k++) if (k !== this.score && scores[k] > scores[rival]) rival = k;
    return rival;
  }

  /** The highest of the other scores, or for a share their log-sum-exp. */
  rivals(scores: Vec<f64>): f64 {
    let top = -Infinity;
    for (let k = 0; k < this.scoreCount; k++) if (k !== this.score) top = max(top, scores[k]);
    if (this.shape === Shape.Lead) return top;
    let total: f64 = 0;
    for (let k = 0; k < this.scoreCount; k++) if (k !== this.score) total += Math.exp(scores[k] - top);
    return top + Math.log(total);
  }
}

/** The score that gives an output, moved on by a share of its size: up if `blur` is positive, and else down. */
function scoreBeyond(model: Model, output: f64, blur: f64): f64 {
  const score = invertLink(model.link, model.steepness, output);
  return isFinite(score) ? score + blur * abs(score) : score;
}
