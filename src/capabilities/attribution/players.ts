// Who takes part in TreeSHAP's game. Each of the user's features does, however many columns the model saw it as.
//
// So does each set of categories that CatBoost combined. As in CatBoost's own SHAP values, those categories share its
// value equally, and a threshold or a single level that is also part of the combination gets none.
import { PartKind } from "../../../assembly/core/abi.ts";
import type { FlatCombinations, FlatModel } from "../../kernel/layout.ts";

export interface Players {
  /** For each feature of the trees, its player. */
  players: number[];
  /** For each player, the user's features that it stands for. */
  members: number[][];
}

export function playersOf({ forest, combinations }: FlatModel): Players {
  const singles = Array.from(forest.cutCounts, (_, f) => [f]);
  const places = new Map<string, number>();
  const members: number[][] = [];
  const players = singles.concat(combinations ? groupsOf(combinations) : []).map((group) => {
    const player = places.get(group.join()) ?? members.push(group) - 1;
    places.set(group.join(), player);
    return player;
  });
  return { players, members };
}

function groupsOf({ forest, partStarts, partKinds, partSubjects }: FlatCombinations): number[][] {
  return Array.from(partStarts.subarray(1), (end, place) => {
    const subjects = [...partSubjects.subarray(partStarts[place], end)];
    const categories = subjects.filter((_, part) => partKinds[partStarts[place] + part] === PartKind.Hash);
    const group = categories.length > 0 ? categories : subjects.map((split) => forest.splitFeatures[split]);
    return group.sort((a, b) => a - b);
  });
}
