// How often 95% intervals hold the truth, and how often plans hold, over many simulated tables.
import { type Explainer, load } from "elsewise";
import * as training from "elsewise/train";
import { createRandom, normal } from "../../src/core/random.ts";
import { figure, quantile } from "../support/figures.ts";
import { type Point, peerFit, type Row, sigmoid } from "./peers.ts";

export const METHODS = ["moment-martingale", "predictive-clt"] as const;

const [ROWS, COLUMN_ROWS, POPULATION, RESAMPLES] = [400, 30, 200_000, 500];
const POINTS = [
  { a: 0, b: 0 },
  { a: 2, b: 0.5 },
  { a: -0.5, b: 1 },
  { a: -1.5, b: -1 },
];

const random = createRandom(1);
const logistic = ({ a, b }: Point): number => Number(random() < sigmoid(1.2 * a - 0.7 * b - 0.3));
const CASES: [name: string, isClass: boolean, labelOf: (point: Point) => number][] = [
  ["logistic", true, logistic],
  ["logistic, but bent", true, ({ a, b }) => Number(random() < sigmoid(2 * a * a - 2 + a - b))],
  ["linear", false, ({ a, b }) => a - b + normal(random)],
  ["linear, but widening", false, ({ a, b }) => a - b + (0.3 + Math.abs(a)) * normal(random)],
];
const COLUMNS: [name: string, draw: () => number, mean: number, ninetieth: number][] = [
  ["normal column", () => normal(random), 0, 1.2816],
  ["exponential column", () => -Math.log(1 - random()), 1, Math.LN10],
];

const average = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;
const resample = <Item>(items: readonly Item[]): Item[] =>
  items.map(() => items[Math.floor(random() * items.length)]);

function simulate(count: number, labelOf: (point: Point) => number): Row[] {
  const points = Array.from({ length: count }, () => ({ a: normal(random), b: normal(random) }));
  return points.map((point) => ({ ...point, y: labelOf(point) }));
}

async function fitRows(method: (typeof METHODS)[number], rows: readonly Row[]): Promise<Explainer> {
  const data = ["a,b,y", ...rows.map(({ a, b, y }) => `${a},${b},${y}`)].join("\n");
  return load(await training.fit({ method, data, label: "y" }));
}

/** Intervals by case and tool. The first tool of a case is the peer that widths are compared with. */
class Tally {
  readonly #lines = new Map<
    string,
    Map<string, { covered: number[]; widths: number[]; together: number[] }>
  >();

  add(name: string, tool: string, truths: number[], intervals: number[][], band?: number[][]): void {
    const tools = this.#lines.get(name) ?? new Map();
    const own = tools.get(tool) ?? { covered: [], widths: [], together: [] };
    this.#lines.set(name, tools.set(tool, own));
    const holds = ([low, high]: number[], i: number): number => Number(low <= truths[i] && truths[i] <= high);
    own.covered.push(...intervals.map(holds));
    own.widths.push(...intervals.map(([low, high]) => high - low));
    if (band) own.together.push(Number(band.every(holds)));
  }

  get lines(): string[][] {
    return [...this.#lines].flatMap(([name, tools]) => {
      const [peer] = tools.values();
      return [...tools].map(([tool, { covered, widths, together }]) => {
        const figures = [
          average(covered),
          average(together),
          average(widths),
          average(widths) / average(peer.widths),
        ];
        return [name, tool, ...figures.map(figure)];
      });
    });
  }
}

export async function coverage(tables: number): Promise<string[][]> {
  const tally = new Tally();
  for (const [name, isClass, labelOf] of CASES) {
    const truths = POINTS.map(peerFit(simulate(POPULATION, labelOf), isClass).mean);
    for (let turn = 0; turn < tables; turn++) {
      const rows = simulate(ROWS, labelOf);
      const { wald, sandwich } = peerFit(rows, isClass);
      tally.add(name, "Wald", truths, POINTS.map(wald));
      tally.add(name, "sandwich", truths, POINTS.map(sandwich));
      for (const method of METHODS) {
        const request = { instance: POINTS[0], points: POINTS, ...(isClass && { class: "1" }) };
        const { band = [] } = (await fitRows(method, rows)).uncertainty(request);
        tally.add(
          name,
          method,
          truths,
          band.map(({ interval }) => interval),
          band.map(({ simultaneous }) => simultaneous),
        );
      }
    }
  }
  for (const [name, draw, mean, ninetieth] of COLUMNS) {
    for (let turn = 0; turn < tables; turn++) {
      const values = Array.from({ length: COLUMN_ROWS }, draw);
      const bundle = await training.fit({ method: "moment-martingale", data: ["y", ...values].join("\n") });
      const answer = (await load(bundle)).distribution({ quantiles: [0.9] });
      const statistics = [
        ["mean", mean, average, answer.mean],
        ["90% quantile", ninetieth, (own: number[]) => quantile(own, 0.9), answer.quantiles[0]],
      ] as const;
      for (const [statistic, truth, of, { interval }] of statistics) {
        const draws = Array.from({ length: RESAMPLES }, () => of(resample(values)));
        tally.add(
          `${name}, ${statistic}`,
          "bootstrap",
          [truth],
          [[quantile(draws, 0.025), quantile(draws, 0.975)]],
        );
        tally.add(`${name}, ${statistic}`, "moment-martingale", [truth], [interval]);
      }
    }
  }
  return tally.lines;
}

/** What plans claim, beside what happens to them when the model is really fitted to resampled rows. */
export async function survival(): Promise<string[][]> {
  const rows = simulate(ROWS, logistic);
  const refits = Array.from({ length: RESAMPLES }, () => peerFit(resample(rows), true));
  const lines: string[][] = [];
  for (const method of METHODS) {
    const { predict, recourse } = await fitRows(method, rows);
    const refused = rows
      .map(({ a, b }) => ({ a, b }))
      .filter((instance) => predict({ instance }).class === "0");
    for (const minRefitShare of [undefined, 0.9, 0.99]) {
      const answers = refused
        .slice(0, 40)
        .map((instance) => recourse({ instance, target: { class: "1" }, minRefitShare }));
      const plans = answers.flatMap(({ counterfactuals }) => counterfactuals);
      const figures = [
        plans.map(({ refitShare = 0 }) => refitShare),
        plans.flatMap(({ instance: { a, b } }) =>
          refits.map(({ mean }) => Number(mean({ a: Number(a), b: Number(b) }) > 0.5)),
        ),
        plans.map(({ cost }) => cost),
        answers.map(({ status }) => Number(status === "optimal")),
      ];
      lines.push([method, String(minRefitShare ?? "none"), ...figures.map(average).map(figure)]);
    }
  }
  return lines;
}
