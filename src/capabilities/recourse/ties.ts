// Links, as they bear on one instance. A solver knows nothing of them. When its plan breaks one, the problem is
// split into parts that have only bounds on single features, hold every plan that keeps the link, and lack that one.
import { nextDown, nextUp } from "../../core/float.ts";
import type { FeatureLink } from "../../table/links.ts";
import type { RowCodec } from "../../table/row-codec.ts";

/** A feature must end between two values. */
export type Bound = readonly [feature: number, least: number, most: number];

/** A link that raising `first` or lowering `second` can break, and nothing else can. */
export interface Tie {
  first: number;
  second: number;
  /** The parts to search in place of a row that breaks the link, the likeliest first; none if the row keeps it. */
  split(row: Float64Array): Bound[][];
}

/** The links that bind an instance. A missing value, a special code and an unlisted category are tied to nothing. */
export function toTies(links: readonly FeatureLink[], codec: RowCodec, home: Float64Array): Tie[] {
  const isAmount = (f: number): boolean => {
    const feature = codec.features[f];
    if (feature.type === "category") return home[f] < feature.categories.length;
    return !Number.isNaN(home[f]) && !feature.special?.includes(home[f]);
  };
  return links.flatMap(({ feature, atMost, raises, by = 1 }): Tie[] => {
    const [first, second] = [feature, atMost ?? raises ?? feature].map((name) =>
      codec.indexOf(name, "links"),
    );
    if (!isAmount(first) || !isAmount(second)) return [];
    const ends: Ends = [first, second, home[first], home[second]];
    return [{ first, second, split: raises === undefined ? splitAtMost(ends) : splitRaises(ends, by) }];
  });
}

type Ends = [first: number, second: number, firstHome: number, secondHome: number];

function splitRaises([first, second, firstHome, secondHome]: Ends, by: number): Tie["split"] {
  // Rounded so that two steps of 0.1 ask for 0.2, and not for a hair more.
  const needed = (value: number): number => Number((secondHome + by * (value - firstHome)).toPrecision(14));
  return (row) => {
    if (row[first] <= firstHome || row[second] >= needed(row[first])) return [];
    const covered = firstHome + Math.max(0, row[second] - secondHome) / by;
    return splitRise(first, second, row[first], covered, needed);
  };
}

function splitAtMost([first, second, firstHome, secondHome]: Ends): Tie["split"] {
  const unchanged: Bound[] = [
    [first, firstHome, firstHome],
    [second, secondHome, secondHome],
  ];
  return (row) => {
    const [high, low] = [row[first], row[second]];
    if (high <= low || (high === firstHome && low === secondHome)) return [];
    // A fall of the second is a rise of the first, seen in a mirror.
    const parts =
      low < secondHome
        ? splitRise(second, first, -low, -high, (value) => value).map((part) => part.map(mirrored))
        : splitRise(first, second, high, low, (value) => value);
    return firstHome > secondHome ? [unchanged, ...parts] : parts;
  };
}

/**
 * The leader has gone to `value`, and the follower keeps up only as far as `covered`. The leader may go as far again,
 * stop in the far half of the gap, or stop short of that. The first cut rules out a whole side of a tree's threshold at
 * once, and the second halves the gap where a model has no thresholds.
 */
function splitRise(
  leader: number,
  follower: number,
  value: number,
  covered: number,
  needed: (value: number) => number,
): Bound[][] {
  const middle = Math.min(value, Math.max(nextUp(covered), (covered + value) / 2));
  const within = (least: number, most: number): Bound[] => [
    [leader, least, most],
    [follower, needed(least), Infinity],
  ];
  return [within(value, Infinity), within(middle, nextDown(value)), [[leader, -Infinity, nextDown(middle)]]];
}

function mirrored([feature, least, most]: Bound): Bound {
  return [feature, -most, -least];
}
