import { count, rounded, table } from "../../../terminal/format.ts";
import { paint, printable } from "../../../terminal/terminal.ts";
import type { View } from "../../../terminal/view.ts";
import type { TreeAnswer } from "../answer.ts";

export const treeView: View<TreeAnswer> = {
  show: (answer) => `${markedRules(answer)}\n${paint("dim", settings(answer))}\n${outcomes(answer)}`,
};

/** The rules have a line for each node, with a leaf's details below it. The instance's lines are marked. */
function markedRules({ rules, path }: TreeAnswer): string {
  if (!path) return rules;
  let at = -1;
  const lines = rules.split("\n").slice(0, -1);
  const marked = lines.map((line, i) => {
    if (i === 0 || /^[│ ]*[├└]─ /.test(line)) at++;
    return path.includes(at) ? paint("bold", `▸ ${line}`) : `  ${line}`;
  });
  return `${marked.join("\n")}\n`;
}

function settings({ treeCount, maxDepth, complexity, lasso, optimal }: TreeAnswer): string {
  const penalty = lasso === undefined ? "" : `, lasso ${rounded(lasso)}`;
  const kind =
    treeCount > 1
      ? `One of ${count(treeCount, "tree")}`
      : optimal
        ? "Proved the best tree"
        : "The best tree found";
  return `${kind} at a depth of up to ${maxDepth}, complexity ${rounded(complexity)}${penalty}.`;
}

function outcomes({ label, treatment = "", outcomes }: TreeAnswer): string {
  if (!outcomes) return "";
  const rows = outcomes.map((one) => [
    printable(one.treatment),
    one.value === null ? "too few rows" : rounded(one.value),
  ]);
  return `\n${table(rows, [printable(treatment), `Expected ${printable(label)}`], 1)}`;
}
