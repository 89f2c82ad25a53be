import { SplitKind } from "../../assembly/core/abi.ts";
import { cellCount, type FlatForest, setWords } from "../kernel/layout.ts";

interface Split {
  /** The order in which it was first asked for. */
  id: number;
  kind: SplitKind;
  cut: number;
  words: number[];
}

type FlatSplits = Pick<FlatForest, "splitFeatures" | "splitKinds" | "splitCuts" | "sets">;

/** Gathers a forest's distinct splits, so that a search decides each once for all the trees that share it. */
export class SplitTable {
  readonly #byFeature: Map<number | string, Split>[];
  #count = 0;

  constructor(featureCount: number) {
    this.#byFeature = Array.from({ length: featureCount }, () => new Map());
  }

  /** The id of the split that sends a feature's cells up to `cut` left. */
  atCut(feature: number, cut: number, missingLeft: boolean): number {
    const kind = missingLeft ? SplitKind.MissingLeft : SplitKind.MissingRight;
    return this.#idOf(feature, 2 * cut + kind, kind, cut, []);
  }

  /** The id of the split that sends left the cells that pass a test, of a feature with this many cuts. */
  bySet(feature: number, cuts: number, goesLeft: (cell: number) => boolean): number {
    const words = new Array<number>(setWords(cuts)).fill(0);
    for (let cell = 0; cell < cellCount(cuts); cell++) if (goesLeft(cell)) words[cell >> 5] |= 1 << cell;
    return this.#idOf(feature, words.join(), SplitKind.Set, 0, words);
  }

  /** The splits by feature and cut, and the place there of each id. */
  flatten(): FlatSplits & { places: Int32Array } {
    const [places, splitFeatures, splitKinds, splitCuts] = Array.from(
      { length: 4 },
      () => new Int32Array(this.#count),
    );
    const sets: number[] = [];
    let place = 0;
    this.#byFeature.forEach((splits, feature) => {
      for (const { id, kind, cut, words } of [...splits.values()].sort((a, b) => a.cut - b.cut)) {
        places[id] = place;
        splitFeatures[place] = feature;
        splitKinds[place] = kind;
        splitCuts[place++] = kind === SplitKind.Set ? sets.length : cut;
        sets.push(...words);
      }
    });
    return { places, splitFeatures, splitKinds, splitCuts, sets: Int32Array.from(sets) };
  }

  #idOf(feature: number, key: number | string, kind: SplitKind, cut: number, words: number[]): number {
    const splits = this.#byFeature[feature];
    const split = splits.get(key) ?? { id: this.#count++, kind, cut, words };
    splits.set(key, split);
    return split.id;
  }
}
