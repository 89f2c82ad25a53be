import { count } from "../../core/figures.ts";
import type { TreeNode } from "./part.ts";
import { conditionOf, leafTextOf, type Names, plain, titleOf } from "./words.ts";

/** A tree as whole lines of text, with a line for each side of each question. */
export function rulesOf(nodes: readonly TreeNode[], names: Names): string {
  const lines: string[] = [];
  function write(at: number, opening: string, indent: string): void {
    const node = nodes[at];
    if ("question" in node) {
      lines.push(opening);
      for (const isYes of [true, false]) {
        const { subject, predicate } = conditionOf(node.question, isYes, names);
        const [fork, stem] = isYes ? ["├─ ", "│  "] : ["└─ ", "   "];
        write(isYes ? node.yes : node.no, `${indent}${fork}${subject} ${predicate}`, indent + stem);
      }
      return;
    }
    const { headline, details } = leafTextOf(node, names);
    const [beside, below] = "shares" in node ? [details, []] : [[], details];
    lines.push(`${opening} → ${headline} (${[count(node.rows, "row"), ...beside].join(": ")})`);
    for (const detail of below) lines.push(`${indent}  ${detail}`);
  }
  write(0, titleOf(names), "");
  return lines.map((line) => `${plain(line)}\n`).join("");
}
