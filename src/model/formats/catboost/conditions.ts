// Turns CatBoost's splits into tests of inputs. A split on a statistic becomes the set of keys that it sends the
// other way from an unseen one: categories of one input, or else codes of a combination, which is a further input.
import { KEY_FACTOR_HIGH, KEY_FACTOR_LOW } from "../../../../assembly/core/abi.ts";
import type { SourceCombination, SourcePart } from "../../source.ts";
import type { Columns, Condition } from "./columns.ts";
import { damaged, type Element, type File, type Split, type Statistic } from "./file.ts";
import { evaluateStatistic, type StatisticValues } from "./statistic.ts";

const KEY_FACTOR = (BigInt(KEY_FACTOR_HIGH) << 32n) + BigInt(KEY_FACTOR_LOW);
/** One category's key is its hash times the factor squared, which this undoes. */
const KEY_TO_HASH = inverse(KEY_FACTOR * KEY_FACTOR);

/** What some statistics are taken over: an input, and one key for each of its codes. */
interface Subject {
  input: number;
  keys: Map<number, string>;
}

interface Evaluated extends StatisticValues {
  statistic: Statistic;
}

export class Conditions {
  readonly combinations: SourceCombination[] = [];
  readonly #columns: Columns;
  /** By `split_index`, which counts every number's borders, every one-hot value and then every statistic's borders. */
  readonly #byIndex = new Map<number, Condition & { border: number }>();

  constructor({ features_info: features, ctr_data: tables }: File, columns: Columns) {
    this.#columns = columns;
    let next = 0;
    for (const { borders } of features.float_features) next += borders.length;
    for (const { values } of features.categorical_features) next += values.length;

    const byName = new Map(Object.entries(tables ?? {}));
    for (const run of runsOfOneSubject(features.ctrs)) {
      const evaluated = run.map((statistic) => ({
        statistic,
        ...evaluateStatistic(statistic, byName.get(statistic.identifier)),
      }));
      const subject = this.#subjectOf(run[0].elements, evaluated);
      for (const values of evaluated) {
        for (const border of values.statistic.borders)
          this.#byIndex.set(next++, { ...exceeds(subject, values, border), border });
      }
    }
  }

  of(split: Split): Condition {
    if (split.split_type === "FloatFeature") return this.#columns.above(split);
    if (split.split_type === "OneHotFeature") return this.#columns.equals(split);
    const condition = this.#byIndex.get(split.split_index);
    if (condition?.border !== split.border)
      throw damaged(`no statistic has the border of split ${split.split_index}`);
    return condition;
  }

  #subjectOf(elements: readonly Element[], evaluated: readonly Evaluated[]): Subject {
    const keys = new Set(evaluated.flatMap(({ byKey }) => [...byKey.keys()]));
    const [first] = elements;
    if (elements.length === 1 && first.combination_element === "cat_feature_value") {
      const byHash = keysByHash(keys);
      return {
        input: this.#columns.categoricalInput(first.cat_feature_index, [...byHash.keys()]),
        keys: byHash,
      };
    }
    const { codes, examples } = groupKeys(keys, evaluated);
    const place =
      this.combinations.push({ parts: elements.map((element) => this.#partOf(element)), codes }) - 1;
    return { input: this.#columns.count + place, keys: new Map(examples.entries()) };
  }

  #partOf(element: Element): SourcePart {
    const columns = this.#columns;
    if (element.combination_element === "cat_feature_value")
      return { input: columns.categoricalInput(element.cat_feature_index) };
    const { test, yesLeft } =
      element.combination_element === "float_feature" ? columns.above(element) : columns.equals(element);
    return { test, oneLeft: yesLeft };
  }
}

/** CatBoost lists the statistics of one feature or combination together. */
function runsOfOneSubject(statistics: readonly Statistic[]): Statistic[][] {
  const runs: Statistic[][] = [];
  let latest: string | undefined;
  for (const statistic of statistics) {
    const subject = JSON.stringify(statistic.elements);
    if (subject !== latest) runs.push([]);
    runs[runs.length - 1].push(statistic);
    latest = subject;
  }
  return runs;
}

function exceeds({ input, keys }: Subject, { byKey, unseen }: StatisticValues, border: number): Condition {
  const yesLeft = !(unseen > border);
  const codes: number[] = [];
  for (const [code, key] of keys) if ((byKey.get(key) ?? unseen) > border === yesLeft) codes.push(code);
  return { test: { kind: "set", input, codes, missingLeft: false }, yesLeft };
}

/** A damaged table may hold a key of no hash. */
function keysByHash(keys: Iterable<string>): Map<number, string> {
  const byHash = new Map<number, string>();
  for (const key of keys) {
    const hash = BigInt.asIntN(64, BigInt(key) * KEY_TO_HASH);
    if (hash === BigInt.asIntN(32, hash)) byHash.set(Number(hash), key);
  }
  return byHash;
}

/** Gives one code to all the keys that no border parts, and none to those that are as good as unseen. */
function groupKeys(
  keys: Iterable<string>,
  evaluated: readonly Evaluated[],
): { codes: Map<bigint, number>; examples: string[] } {
  const binsOf = (key: string): string =>
    evaluated
      .map(({ statistic, byKey, unseen }) => {
        const value = byKey.get(key) ?? unseen;
        return statistic.borders.findLastIndex((border) => value > border);
      })
      .join();
  const unseenBins = binsOf("");
  const byBins = new Map<string, number>();
  const codes = new Map<bigint, number>();
  const examples: string[] = [];
  for (const key of keys) {
    const bins = binsOf(key);
    if (bins === unseenBins) continue;
    const code = byBins.get(bins) ?? examples.push(key) - 1;
    byBins.set(bins, code);
    codes.set(BigInt.asUintN(64, BigInt(key)), code);
  }
  return { codes, examples };
}

/** The inverse of an odd number modulo 2^64, by Newton's method: each step doubles the bits that are right. */
function inverse(odd: bigint): bigint {
  let found = 1n;
  for (let bits = 1; bits < 64; bits *= 2) found = BigInt.asUintN(64, found * (2n - odd * found));
  return found;
}
