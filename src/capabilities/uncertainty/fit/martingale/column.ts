// The moment martingale posterior of a column's distribution.
//
// Resampling never ends, and takes longer to settle the longer the column. But to first order its course depends
// only on the ratios of c, the steps and the table's size. So a long table counts as a shorter one, the steps stop at
// a multiple of that, and each statistic's deviations are scaled to the variance that endless steps would give.

import type { Bundle } from "../../../../bundle/bundle.ts";
import { quote } from "../../../../core/errors.ts";
import { normalCdf } from "../../../../core/normal.ts";
import { columnError, type ReadColumn, readColumn } from "../../../../fit/columns.ts";
import { declarationsOf, refuseRules, requireColumn } from "../../../../fit/features.ts";
import type { Materials } from "../../../../fit/method.ts";
import { type Standard, standardOf } from "../../../../fit/standard.ts";
import { isAbsent } from "../../../../table/feature.ts";
import { distributionPart, LADDER, MOMENTS, RUNG_SPACING, RUNGS } from "../../distribution-part.ts";
import { meanSquare, quantileOf } from "../../draws.ts";
import { ColumnResampler } from "./column-resampler.ts";
import { chooseColumnWeight } from "./column-weight.ts";

const [DRAWS, STRIDE] = [1000, 50];
const LEAST_ROWS = 3;
const LARGEST_SIZE = 1000;
const [STEPS_PER_ROW, LEAST_STEPS] = [8, 1000];
/** How many of the column's values are knots, and the normal part's knots: this many each way, a spacing apart. */
const [OWN_KNOTS, NORMAL_KNOTS, KNOT_SPACING] = [200, 32, 0.25];

export async function fitColumn(
  name: string,
  given: number | undefined,
  materials: Materials,
): Promise<Bundle> {
  const { session } = materials;
  const { feature, entries } = readValues(name, materials);
  const standard = standardOf(entries, feature.name);
  const standardise = (value: number): number => (value - standard.centre) / standard.spread;
  const values = entries.map(standardise);
  const weight = given ?? chooseColumnWeight(values, session.random);
  const knots = knotsOf(entries, standard);
  const size = Math.min(values.length, LARGEST_SIZE);
  const steps = Math.max(LEAST_STEPS, STEPS_PER_ROW * size);
  const resampler = new ColumnResampler(values, knots.map(standardise), weight, size);

  session.plan(DRAWS);
  const draws: Float64Array[] = [];
  while (draws.length < DRAWS) {
    if (draws.push(resampler.draw(steps, session.random)) % STRIDE === 0) await session.advance(STRIDE);
  }
  // In units of the column's variance, the resampled mean's is steps / ((size + steps) (size + 1)).
  const stretch = Math.sqrt(((size + steps) * (size + 1)) / (steps * (values.length + 1)));
  const estimates = resampler.draw(0, session.random);
  const byStatistic = Array.from(estimates, (estimate, s) =>
    Float64Array.from(draws, (own) => estimate + stretch * (own[s] - estimate)).sort(),
  );
  const distribution = {
    column: feature.name,
    rows: values.length,
    weight,
    epistemic: standard.spread ** 2 * meanSquare(byStatistic[0], estimates[0]),
    aleatoric: standard.spread ** 2,
    knots: Float64Array.from([...knots].flatMap((knot) => [knot, knot])),
    ladders: laddersOf(estimates, byStatistic, standard),
  };
  return distributionPart.addTo({ features: [feature], constraints: {} }, distribution);
}

/** The column's amounts, ascending. */
function readValues(name: string, { table, file, warn }: Materials): ReadColumn {
  refuseRules(file, "The fit of one column's distribution");
  const column = requireColumn(table, name, "column");
  const { feature, entries } = readColumn(
    table,
    column,
    declarationsOf(table, file.features).get(column),
    warn,
  );
  const refuse = (fault: string): Error => columnError(column.name, `${quote(column.name)} ${fault}`);
  if (feature.type === "category")
    throw refuse(
      "holds categories, and a distribution is of numbers. For one category's share, write it as 1 and the rest as 0.",
    );
  const amounts = entries.filter((entry) => !isAbsent(feature, entry)).sort();
  if (amounts.length < LEAST_ROWS)
    throw refuse(`has a number in only ${amounts.length} of the rows, and needs ${LEAST_ROWS}. Add rows.`);
  if (amounts[0] === amounts.at(-1))
    throw refuse(
      `is ${amounts[0]} in every row that has it, which tells nothing of its spread. Add rows where it differs.`,
    );
  if (amounts.length < entries.length)
    warn(`${entries.length - amounts.length} of the rows have no ${quote(column.name)}, and were left out.`);
  return { feature, entries: amounts };
}

/** Every value if there are few, and else ranks that crowd towards the ends, where a share is known most closely. */
function knotsOf(sorted: Float64Array, { centre, spread }: Standard): Float64Array {
  const distinct = new Set(sorted);
  const ranked = Array.from({ length: OWN_KNOTS + 1 }, (_, k) => {
    const share = (1 - Math.cos((Math.PI * k) / OWN_KNOTS)) / 2;
    return sorted[Math.round(share * (sorted.length - 1))];
  });
  const smooth = Array.from({ length: 2 * NORMAL_KNOTS + 1 }, (_, k) => (k - NORMAL_KNOTS) * KNOT_SPACING);
  const own = distinct.size <= OWN_KNOTS ? distinct : ranked;
  return Float64Array.from(new Set([...own, ...smooth.map((score) => centre + spread * score)])).sort();
}

/** In the column's own units. Stretching may have taken a statistic out of its range, or the shares out of order. */
function laddersOf(
  estimates: Float64Array,
  sorted: readonly Float64Array[],
  standard: Standard,
): Float64Array {
  const levels = Array.from({ length: RUNGS }, (_, rung) =>
    normalCdf((rung - (RUNGS - 1) / 2) * RUNG_SPACING),
  );
  const ladders = Float64Array.from(
    sorted.flatMap((draws, s) => [estimates[s], ...levels.map((level) => quantileOf(draws, level))]),
  );
  for (let at = 0; at < LADDER; at++) {
    ladders[at] = standard.centre + standard.spread * ladders[at];
    ladders[LADDER + at] = standard.spread * Math.max(0, ladders[LADDER + at]);
    for (let s = MOMENTS.length, share = 0; s < sorted.length; s++) {
      share = Math.max(share, Math.min(1, ladders[s * LADDER + at]));
      ladders[s * LADDER + at] = share;
    }
  }
  return ladders;
}
