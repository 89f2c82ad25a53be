import type { Description } from "../../../engine/describe.ts";
import type { Commands } from "../../../terminal/commands.ts";
import { count, rounded } from "../../../terminal/format.ts";
import type { curvaturePart } from "../part.ts";

export const robustCommands: Commands = {
  facts({ robustness }: Description<typeof curvaturePart>) {
    if (!robustness) return [];
    const loss = robustness.loss === undefined ? "" : `, with a training loss of ${rounded(robustness.loss)}`;
    return [["Robust plans", `from ${count(robustness.rows, "row")}${loss}`]];
  },
};
