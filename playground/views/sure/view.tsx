import type { VNode } from "preact";
import type { Feature, UncertaintyAnswer, UncertaintyRequest } from "../../../src/index.ts";
import { AmountInput, Select } from "../../components/controls.tsx";
import { DoubtSplit } from "../../components/doubt-split.tsx";
import { LevelClause, OPENING_LEVEL } from "../../components/level.tsx";
import { oneGroup, PersonPanel } from "../../components/person-panel.tsx";
import { Results } from "../../components/results.tsx";
import { valuesAlong } from "../../features.ts";
import { useKept } from "../../kept.ts";
import { openingClass } from "../../opening.ts";
import { fieldValue } from "../../service/amounts.ts";
import { orProblem } from "../../service/problem.ts";
import { useAnswer } from "../../service/use-task.ts";
import type { Amount } from "../../typed.ts";
import type { View, ViewProps } from "../view.ts";
import { Band } from "./band.tsx";
import { Estimate, isMean } from "./estimate.tsx";

const BAND_POINTS = 20;
/** A band along more categories than this could not be read. */
const MOST_CATEGORIES = 24;

export const sureView: View = {
  id: "sure",
  title: "How sure",
  operation: "uncertainty",
  question: "How sure is the model of its answer?",
  needs: "a regression that was fitted with its plausible refits",
  Component: Sure,
};

function Sure({ model, subject }: ViewProps): VNode {
  const { features, classes, uncertainty } = model.description;
  const { instance } = subject;
  const axes = features.filter(hasBand);
  const [wanted, setWanted] = useKept(`sure class ${model.key}`, openingClass(model.description));
  const [atMost, setAtMost] = useKept<Amount>(`sure limit ${model.key}`, null);
  const [level, setLevel] = useKept(`sure level ${model.key}`, OPENING_LEVEL);
  const [axis, setAxis] = useKept(`sure axis ${model.key}`, "");
  const along =
    axes.find(({ name }) => name === axis) ?? axes.find(({ type }) => type !== "category") ?? axes.at(0);
  const request = orProblem(() => ({
    instance,
    class: wanted,
    atMost: fieldValue("atMost", atMost),
    level,
    along: along?.name,
    values: along && valuesAlong(along, BAND_POINTS, instance[along.name]),
  }));
  const task = useAnswer<UncertaintyRequest, UncertaintyAnswer>(model, "uncertainty", request);
  const toolbar = (
    <div class="toolbar">
      <h2>{classes ? "Probability of" : "Chance of at most"}</h2>
      {classes ? (
        <Select
          aria-label="Class"
          value={wanted}
          options={classes.map((name) => [name, name])}
          onChange={setWanted}
        />
      ) : (
        <AmountInput
          aria-label="Limit on the value"
          aria-invalid={task.problem?.at("atMost") !== undefined}
          value={atMost}
          placeholder="mean"
          signed
          onChange={setAtMost}
        />
      )}
      <LevelClause level={level} onChange={setLevel} />
      {along && (
        <span class="clause">
          along
          <Select
            aria-label="Feature to vary"
            value={along.name}
            options={axes.map(({ name }) => [name, name])}
            onChange={setAxis}
          />
        </span>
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
      />
      <Results model={model} task={task} toolbar={toolbar}>
        {({ request, answer }) => {
          const drawn = axes.find(({ name }) => name === request.along);
          return (
            <>
              <Estimate answer={answer} isBinary={classes?.length === 2} />
              <DoubtSplit answer={answer} measure={isMean(answer) ? "variance" : "entropy"}>
                From {uncertainty?.refits.toLocaleString("en")} plausible refits to{" "}
                {uncertainty?.rows.toLocaleString("en")} rows.
              </DoubtSplit>
              {drawn && <Band feature={drawn} request={request} answer={answer} />}
            </>
          );
        }}
      </Results>
    </div>
  );
}

function hasBand(feature: Feature): boolean {
  if (feature.type !== "category") return (feature.min ?? Infinity) < (feature.max ?? -Infinity);
  return feature.categories.length > 1 && feature.categories.length <= MOST_CATEGORIES;
}
