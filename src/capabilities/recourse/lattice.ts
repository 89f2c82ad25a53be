import { type Feature, stepOf } from "../../table/feature.ts";
import type { FlatLattice } from "./kernel/problem.ts";

/** The largest power of ten that a double holds exactly. */
const MAX_DECIMALS = 22;

/** The values that each feature can take. A category's are its levels. */
export function toLattice(features: readonly Feature[]): FlatLattice {
  const rulers: number[] = [];
  const codes: number[] = [];
  for (const feature of features) {
    const isCategory = feature.type === "category";
    const firstCode = codes.length;
    if (!isCategory) for (const code of feature.special ?? []) codes.push(code);
    rulers.push(...asFraction(isCategory ? 1 : stepOf(feature)), firstCode, codes.length);
  }
  const scales = features.map((feature) => (feature.type !== "category" && feature.scale) || 1);
  return { rulers, codes, scales, isCategory: features.map(({ type }) => Number(type === "category")) };
}

/** A step as a whole number over a power of ten, so that three steps of 0.1 are 0.3 and not 0.30000000000000004. */
function asFraction(step: number): [whole: number, divisor: number] {
  for (let decimals = 0; decimals <= MAX_DECIMALS; decimals++) {
    const divisor = Number(`1e${decimals}`);
    const whole = Math.round(step * divisor);
    if (whole / divisor === step && whole < 2 ** 31) return [whole, divisor];
  }
  return [step, 1];
}
