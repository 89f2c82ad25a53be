// The quantile function that knots.ts describes, and its inverse. Both walk outward from the median, so they
// need the slopes of only the segments that they cross.
import { Vec } from "../core/memory";
import { FIRST_SHAPE, KNOT_SPACING, LOG_SCALE, MEDIAN, SEGMENTS } from "./knots";

const HALF: i32 = SEGMENTS / 2;

/** The slope of a segment that is `steps` whole segments above the median, or below it. */
function slope(outputs: Vec<f64>, above: bool, steps: i32): f64 {
  return Math.exp(outputs[LOG_SCALE] + outputs[FIRST_SHAPE + (above ? HALF + steps : HALF - 1 - steps)]);
}

/** The outcome at a normal score. */
export function quantileAt(outputs: Vec<f64>, score: f64): f64 {
  let left = abs(score);
  let rise: f64 = 0;
  let steps = 0;
  for (; steps < HALF - 1 && left > KNOT_SPACING; steps++) {
    rise += KNOT_SPACING * slope(outputs, score > 0, steps);
    left -= KNOT_SPACING;
  }
  return outputs[MEDIAN] + copysign(rise + left * slope(outputs, score > 0, steps), score);
}

/** The normal score of an outcome. */
export function scoreOf(outputs: Vec<f64>, outcome: f64): f64 {
  const rise = outcome - outputs[MEDIAN];
  let left = abs(rise);
  let steps = 0;
  let steepness = slope(outputs, rise > 0, 0);
  while (steps < HALF - 1 && left > KNOT_SPACING * steepness) {
    left -= KNOT_SPACING * steepness;
    steepness = slope(outputs, rise > 0, ++steps);
  }
  return copysign(f64(steps) * KNOT_SPACING + left / steepness, rise);
}
