import type { VNode } from "preact";
import { leafTextOf } from "../../../src/capabilities/tree/words.ts";
import type { TreeAnswer, TreeRequest } from "../../../src/index.ts";
import { Select } from "../../components/controls.tsx";
import { Figures } from "../../components/figures.tsx";
import { Headline } from "../../components/headline.tsx";
import { oneGroup, PersonPanel } from "../../components/person-panel.tsx";
import { Results } from "../../components/results.tsx";
import { Verdict } from "../../components/verdict.tsx";
import { count, inWords, rounded } from "../../format.ts";
import { useKept } from "../../kept.ts";
import { useAnswer } from "../../service/use-task.ts";
import type { View, ViewProps } from "../view.ts";
import { Branches, type Tree } from "./branches.tsx";

export const treeView: View = {
  id: "tree",
  title: "Tree",
  operation: "tree",
  question: "Which rules lead to this decision?",
  needs: "an optimal-tree fit",
  Component: TreeView,
};

function TreeView({ model, subject }: ViewProps): VNode {
  const { features } = model.description;
  const [index, setIndex] = useKept<number | undefined>(`tree ${model.version}`, undefined);
  const task = useAnswer<NonNullable<TreeRequest>, TreeAnswer>(model, "tree", {
    instance: subject.instance,
    index,
  });
  const { treeCount = 1 } = task.value?.answer ?? {};
  const toolbar = treeCount > 1 && (
    <div class="toolbar">
      <h2>Forest</h2>
      <Select
        aria-label="Tree of the forest"
        value={index ?? 0}
        options={Array.from({ length: treeCount }, (_, at) => [at, `tree ${at + 1} of ${treeCount}`])}
        onChange={setIndex}
      />
    </div>
  );
  return (
    <div class="split">
      <PersonPanel
        title="Applicant"
        model={model}
        subject={subject}
        groups={oneGroup(features)}
        problem={task.problem}
      />
      <Results model={model} task={task} toolbar={toolbar}>
        {({ answer }) => <Story tree={{ ...answer, path: answer.path ?? [0], features }} />}
      </Results>
    </div>
  );
}

function Story({ tree }: { tree: Tree }): VNode {
  const { nodes, path, treeCount, treatment, optimal, maxDepth, value, outcomes, label } = tree;
  const leaf = nodes[path[path.length - 1]];
  // A linear leaf is named by its average, which is not what it predicts for this person.
  const says =
    value === undefined ? !("question" in leaf) && leafTextOf(leaf, tree).headline : rounded(value);
  const asked = path.length - 1;
  return (
    <div class="card hero">
      <Headline
        lead={
          <>
            {treeCount > 1 ? "This" : "The"} tree {treatment === undefined ? "says" : "prescribes"}{" "}
            <bdi class="before">{says}</bdi>.
          </>
        }
      >
        {asked > 0 ? `${inWords(asked, "question leads", "questions lead")} there.` : "It asks no question."}
      </Headline>
      {outcomes && (
        <Figures
          columns={[treatment ?? "", `This person's expected ${label}`]}
          rows={outcomes.map((one) => [
            one.treatment,
            one.value === null ? "too few rows" : rounded(one.value),
          ])}
        />
      )}
      <div class="tree">
        <Branches tree={tree} at={0} depth={0} />
      </div>
      {optimal ? (
        <Verdict tone="good" title="Proved best.">
          No tree of depth {maxDepth} does better on its {count(nodes[0].rows, "row")}, at this price for a
          question.
        </Verdict>
      ) : (
        <Verdict tone="doubt" title={treeCount > 1 ? "One voice in a forest." : "The best that was found."}>
          It was fitted to {count(nodes[0].rows, "row")}, with a depth of at most {maxDepth}.
        </Verdict>
      )}
    </div>
  );
}
