import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { AttributeAnswer, AttributeRequest } from "../../../src/index.ts";
import { Choice } from "../../components/choice.tsx";
import { Select } from "../../components/controls.tsx";
import { EffortField, useEffort } from "../../components/effort.tsx";
import { oneGroup, PersonPanel } from "../../components/person-panel.tsx";
import { Results } from "../../components/results.tsx";
import { SearchSettings, type Setting, useChoices } from "../../components/settings.tsx";
import { typicalInstance } from "../../features.ts";
import { count } from "../../format.ts";
import { useKept } from "../../kept.ts";
import { openingClass } from "../../opening.ts";
import { useAnswer } from "../../service/use-task.ts";
import type { View, ViewProps } from "../view.ts";
import { FeatureSet } from "./feature-set.tsx";
import { Shares } from "./shares.tsx";

type Method = NonNullable<AttributeRequest["method"]>;
type Search = Pick<AttributeRequest, "removal">;

const [OPENING_SIZE, MOST_SIZE] = [3, 10];

const METHODS: [Method, string][] = [
  ["shap", "Each feature"],
  ["sufficiency", "What is enough"],
  ["comprehensiveness", "What undoes it"],
];

const SETTINGS: Setting<Search>[] = [
  [
    "removal",
    "The removed become",
    [
      [undefined, "as suits the bundle"],
      ["rows", "other people's values"],
      ["baseline", "middling values"],
      ["missing", "missing"],
    ],
  ],
];

export const whyView: View = {
  id: "why",
  title: "Why",
  operation: "attribute",
  question: "Which features led to this decision?",
  needs: "a bundle that holds a classifier or a regression",
  Component: Why,
};

function Why({ model, subject }: ViewProps): VNode {
  const { features, classes } = model.description;
  const [method, setMethod] = useKept<Method>(`why method ${model.key}`, "shap");
  const [scored, setScored] = useKept(`why class ${model.key}`, openingClass(model.description));
  const [size, setSize] = useKept(
    `why size ${model.key}`,
    Math.max(1, Math.min(OPENING_SIZE, features.length - 1)),
  );
  const choices = useChoices<Search>(`why search ${model.key}`, SETTINGS, {});
  const search = choices.values;
  const effort = useEffort(`why effort ${model.key}`, size);
  const [lacksShap, setLacksShap] = useState<string>();
  const [needsBaseline, setNeedsBaseline] = useState(false);

  const isShap = method === "shap";
  const takesBaseline = isShap || !search.removal ? needsBaseline : search.removal === "baseline";
  const task = useAnswer<AttributeRequest, AttributeAnswer>(model, "attribute", {
    instance: subject.instance,
    method,
    ...(isShap ? { class: scored } : { size, ...search, effort: effort.multiple }),
    baseline: takesBaseline ? typicalInstance(features) : undefined,
  });

  // A description does not say whether a model has exact SHAP values, or rows to compare with. A refusal does.
  useEffect(() => {
    const { code, field, message } = task.problem ?? {};
    if (code !== "unsupported-operation") return;
    if (field === "method") {
      setLacksShap(message);
      setMethod("sufficiency");
    } else if (field === "baseline" || !search.removal) setNeedsBaseline(true);
  }, [task.problem]);

  const sizes = features.slice(0, MOST_SIZE).map((_, place) => place + 1);
  const toolbar = (
    <div class="toolbar">
      <Choice
        label="Question"
        value={method}
        options={METHODS.slice(lacksShap ? 1 : 0)}
        onChange={setMethod}
      />
      {isShap && classes && (
        <span class="clause">
          in the score of
          <Select
            aria-label="Class whose score is explained"
            value={scored}
            options={classes.map((name) => [name, name])}
            onChange={setScored}
          />
        </span>
      )}
      {!isShap && (
        <Select
          aria-label="How many features"
          value={size}
          options={sizes.map((choice) => [choice, count(choice, "feature")])}
          onChange={setSize}
        />
      )}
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
      >
        {!isShap && (
          <SearchSettings choices={choices} problem={task.problem}>
            <EffortField effort={effort} task={task} />
          </SearchSettings>
        )}
      </PersonPanel>
      <Results model={model} task={task} toolbar={toolbar}>
        {({ request, answer }) =>
          answer.method === "shap" ? (
            <Shares wanted={openingClass(model.description)} request={request} answer={answer} />
          ) : (
            <FeatureSet request={request} answer={answer} note={lacksShap} effort={effort} />
          )
        }
      </Results>
    </div>
  );
}
