// What a request means, written plainly: every point of the small world, judged rule by rule.
import { FEATURES, GRID } from "./small-world.ts";

const byName = Object.fromEntries(FEATURES.map((feature) => [feature.name, feature]));

export function meets({ class: top, probabilities, value }, { class: wanted, minProbability, ranges }) {
  if (ranges) return ranges.some(([low, high]) => value >= (low ?? -Infinity) && value <= (high ?? Infinity));
  return [wanted]
    .flat()
    .some((name) => (minProbability ? probabilities[name] >= minProbability : top === name));
}

/** Every choice of one value for each name. */
export function product(choices) {
  return Object.entries(choices).reduce(
    (points, [name, values]) =>
      points.flatMap((point) => values.map((value) => ({ ...point, [name]: value }))),
    [{}],
  );
}

/** The grid's values within each of a plan's ranges. */
export function boxOf({ ranges }) {
  const valuesOf = ({ feature, categories, min, max }) =>
    categories ?? GRID[feature].filter((value) => value >= min && value <= max);
  return Object.fromEntries(ranges.map((range) => [range.feature, valuesOf(range)]));
}

/** A number itself, a category's place, or NaN where it is no amount. */
function amountOf(name, value) {
  const { categories, special } = byName[name];
  if (value === null || special?.includes(value)) return Number.NaN;
  return categories?.indexOf(value) ?? value;
}

function allows(name, from, to, rule = {}) {
  if (to === from) return true;
  const rise = amountOf(name, to) - amountOf(name, from);
  if (rule.fixed || (Number.isNaN(rise) && !byName[name].categories)) return false;
  const against = rule.direction === "increase" ? rise < 0 : rule.direction === "decrease" && rise > 0;
  const tooFar = rise > rule.maxIncrease + 1e-9 || -rise > rule.maxDecrease + 1e-9;
  return !against && !tooFar && !(to < rule.min) && !(to > rule.max) && (rule.allowed?.includes(to) ?? true);
}

function keeps({ feature, atMost, raises, by }, instance, point) {
  const rise = (name) => amountOf(name, point[name]) - amountOf(name, instance[name]);
  const [own, other] = [rise(feature), rise(atMost ?? raises)];
  if (Number.isNaN(own + other)) return true;
  if (raises) return own <= 0 || other >= by * own - 1e-9;
  return (own === 0 && other === 0) || point[feature] <= point[atMost];
}

function costOf({ norm, weights = {} }, instance, point, changed) {
  const parts = changed.map((name) => {
    const { categories, ordered, scale = 1 } = byName[name];
    const rise = amountOf(name, point[name]) - amountOf(name, instance[name]);
    const isFlat = norm === "l0" || Number.isNaN(rise) || (categories && !ordered);
    const weight =
      typeof weights[name] === "object" ? weights[name][rise < 0 ? "decrease" : "increase"] : weights[name];
    return (weight ?? 1) * (isFlat ? 1 : Math.abs(rise) / scale);
  });
  return norm === "l2" ? Math.hypot(...parts) : parts.reduce((sum, part) => sum + part, 0);
}

/** A point's changes and cost if, given that its values are on the grid, it is a valid plan for the request. */
export function asPlan(predict, request, point) {
  const { instance, constraints = {}, links = [], cost = {}, maxChanges = Infinity, target } = request;
  const changed = Object.keys(GRID).filter((name) => point[name] !== instance[name]);
  const isValid =
    changed.length <= maxChanges &&
    changed.every((name) => allows(name, instance[name], point[name], constraints[name])) &&
    links.every((link) => keeps(link, instance, point)) &&
    meets(predict(point), target);
  return isValid ? { point, changed, cost: costOf(cost, instance, point, changed) } : undefined;
}

/** Every valid plan, cheapest first. */
export function everyPlan(predict, request, grid = GRID) {
  const { instance, constraints = {} } = request;
  const choices = Object.entries(grid).map(([name, values]) => [
    name,
    [...new Set([instance[name], ...values])].filter((to) =>
      allows(name, instance[name], to, constraints[name]),
    ),
  ]);
  return product(Object.fromEntries(choices))
    .flatMap((point) => asPlan(predict, request, point) ?? [])
    .sort((a, b) => a.cost - b.cost);
}
