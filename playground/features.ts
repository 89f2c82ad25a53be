import { scaleLinear } from "d3-scale";
import { createRandom } from "../src/core/random.ts";
import type { Description, Feature, Instance } from "../src/index.ts";
import type { Constraint, Constraints } from "../src/table/constraints.ts";
import type { Category, NumberFeature } from "../src/table/feature.ts";
import type { Value } from "../src/table/row-codec.ts";
import { exact, spanWords, tidy } from "./format.ts";
import type { Quantity } from "./typed.ts";

const SCATTER_POINTS = 10;
/** New people fall a little outside any range. This share of it is not worth a warning, unless the sign is wrong. */
const SLACK = 0.1;

/** An instance from the features' ranges alone, for a bundle that publishes no rows. */
export function typicalInstance(features: readonly Feature[]): Instance {
  return Object.fromEntries(features.map((feature) => [feature.name, typicalValue(feature)]));
}

function typicalValue(feature: Feature): Value {
  if (feature.type === "category") return feature.categories[0] ?? null;
  const { min, max } = feature;
  if (min === undefined || max === undefined) return min ?? max ?? 0;
  // Positive amounts tend to trail off to the right, so their middle is nearer the geometric mean.
  const middle = snap(feature, min > 0 ? Math.sqrt(min) * Math.sqrt(max) : min / 2 + max / 2);
  return Math.min(max, Math.max(min, middle));
}

/** Instances from all over the features' ranges, the same each time. */
export function scatteredInstances(features: readonly Feature[], length: number): Instance[] {
  const random = createRandom(0);
  const draw = (feature: Feature): Value => {
    const values = valuesAlong(feature, SCATTER_POINTS);
    return values[Math.floor(random() * values.length)] ?? null;
  };
  return Array.from({ length }, () =>
    Object.fromEntries(features.map((feature) => [feature.name, draw(feature)])),
  );
}

/** The same for features that take the same kinds of value under the same names, in any order. */
export function shapeOf(features: readonly Feature[]): string {
  return JSON.stringify(features.map(({ name, type }) => [name, type === "category"]).sort());
}

export function quantityOf({ type, step = 0, min, max }: NumberFeature): Quantity {
  return { least: min, most: max, isWhole: type === "integer" || step >= 1 };
}

/** Why a value may be a slip. A range is where plans may go, so the samples can show that real values go further. */
export function doubtAbout(
  feature: Feature,
  value: Value,
  samples: readonly Instance[] = [],
): string | undefined {
  if (feature.type === "category" || typeof value !== "number" || feature.special?.includes(value)) return;
  const { name, type, min = -Infinity, max = Infinity, special = [] } = feature;
  if (min <= value && value <= max)
    return type === "integer" && !Number.isInteger(value)
      ? `${exact(value)} is not a whole number, as the others were.`
      : undefined;
  const seen = samples.map((sample) => sample[name]).filter((one) => typeof one === "number");
  const amounts = seen.filter((one) => !special.includes(one));
  const [least, most] = [Math.min(min, ...amounts), Math.max(max, ...amounts)];
  const slack = Number.isFinite(most - least) ? SLACK * (most - least) : 0;
  const floor = least >= 0 ? Math.max(0, least - slack) : least - slack;
  if (floor <= value && value <= most + slack) return;
  const range = spanWords(least > -Infinity ? least : null, most < Infinity ? most : null);
  return `${exact(value)} is outside the known range, ${range}. The answer may mean little.`;
}

/** How far an arrow key or a slider moves a number: its own step, or about a hundredth of its range. */
export function strideOf({ type, step, min = 0, max = 100 }: NumberFeature): number {
  return step ?? (type === "integer" || max <= min ? 1 : 10 ** Math.round(Math.log10((max - min) / 100)));
}

function snap(feature: NumberFeature, value: number): number {
  const stride = strideOf(feature);
  return tidy(stride * Math.round(value / stride));
}

/** Every category, or the ends of the range and about `count` round numbers between. `own` is always among them. */
export function valuesAlong(feature: Feature, count: number, own?: Value): Category[] {
  if (feature.type === "category") return feature.categories;
  const { min = 0, max = 1, special = [] } = feature;
  const ticks = scaleLinear([min, max], [0, 1]).ticks(count);
  const inner = ticks.map((tick) => snap(feature, tick)).filter((value) => min < value && value < max);
  const values = new Set([min, ...inner, max, ...(typeof own === "number" ? [own] : [])]);
  return [...values].filter((value) => !special.includes(value)).sort((a, b) => a - b);
}

/** The values of a request's instance, which this page always gives by name. */
export function valuesOf(instance: Readonly<Instance> | readonly Value[]): Map<string, Value> {
  return new Map(Object.entries(instance));
}

/** The bundle's own rule for a feature, whose name may be any text, such as "constructor". */
export function ruleOf({ constraints }: Description, name: string): Constraint {
  return Object.hasOwn(constraints, name) ? constraints[name] : {};
}

export function isFixed({ fixed, allowed }: Constraint): boolean {
  return fixed === true || allowed?.length === 0;
}

/** A rule in a few words, to go under its feature's name. */
export function ruleWords({ direction, min, max, maxIncrease, maxDecrease, allowed }: Constraint): string {
  const clauses = [
    direction && (direction === "increase" ? "only rises" : "only falls"),
    allowed?.length && `only to ${allowed.map(exact).join(" or ")}`,
    min !== undefined && `not below ${exact(min)}`,
    max !== undefined && `not above ${exact(max)}`,
    maxIncrease !== undefined && `up by at most ${exact(maxIncrease)}`,
    maxDecrease !== undefined && `down by at most ${exact(maxDecrease)}`,
  ];
  return clauses.filter(Boolean).join(", ");
}

export function lockConstraints(locked: ReadonlySet<string>): Constraints | undefined {
  return locked.size > 0 ? Object.fromEntries([...locked].map((name) => [name, { fixed: true }])) : undefined;
}
