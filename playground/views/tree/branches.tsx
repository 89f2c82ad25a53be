// A tree as nested lists. The service's own drawing is markup in a string, which this page's policy forbids.
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { TreeLeaf } from "../../../src/capabilities/tree/part.ts";
import { type Condition, conditionOf, leafTextOf } from "../../../src/capabilities/tree/words.ts";
import type { Feature, TreeAnswer } from "../../../src/index.ts";
import { Icon } from "../../components/icon.tsx";
import { count } from "../../format.ts";

/** Deeper than this, only the applicant's own way starts unfolded. */
const OPEN_DEPTH = 3;

export type Tree = TreeAnswer & { path: number[]; features: readonly Feature[] };

interface Props {
  tree: Tree;
  at: number;
  depth: number;
}

/** What follows a node: both sides of its question, or what it says as a leaf. */
export function Branches({ tree, at, depth }: Props): VNode {
  const node = tree.nodes[at];
  if (!("question" in node)) return <Leaf tree={tree} leaf={node} />;
  return (
    <ul>
      {[node.yes, node.no].map((next) => (
        <Branch
          key={next}
          tree={tree}
          at={next}
          depth={depth + 1}
          condition={conditionOf(node.question, next === node.yes, tree)}
        />
      ))}
    </ul>
  );
}

function Branch({ condition: { subject, predicate }, ...props }: Props & { condition: Condition }): VNode {
  const { tree, at, depth } = props;
  const node = tree.nodes[at];
  const isTaken = tree.path.includes(at);
  const isOpenAtFirst = isTaken || depth < OPEN_DEPTH;
  // A fold by hand lasts until the applicant's way comes to this node or leaves it.
  const [turnedWhile, setTurnedWhile] = useState<boolean>();
  const isTurned = turnedWhile === isTaken;
  const isOpen = isOpenAtFirst !== isTurned;
  const words = (
    <span class="condition">
      <bdi>{subject}</bdi> {predicate}
    </span>
  );
  return (
    <li aria-current={isTaken ? "step" : undefined}>
      {"question" in node ? (
        <>
          <button
            type="button"
            class="node"
            aria-expanded={isOpen}
            onClick={() => setTurnedWhile(isTurned ? undefined : isTaken)}
          >
            {words}
            <small>{count(node.rows, "row")}</small>
            <Icon name="down" />
          </button>
          {isOpen && <Branches {...props} />}
        </>
      ) : (
        <div class="node">
          {words}
          <Leaf tree={tree} leaf={node} />
        </div>
      )}
    </li>
  );
}

function Leaf({ tree, leaf }: { tree: Tree; leaf: TreeLeaf }): VNode {
  const { headline, details } = leafTextOf(leaf, tree);
  return (
    <span class="leaf">
      <b>{headline}</b> <small>{[count(leaf.rows, "row"), ...details].join(" · ")}</small>
    </span>
  );
}
