import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Prediction, PredictRequest, RecourseAnswer, RecourseRequest } from "../../../src/index.ts";
import { groupsByRule, PersonPanel } from "../../components/person-panel.tsx";
import { Results } from "../../components/results.tsx";
import { Verdict } from "../../components/verdict.tsx";
import { lockConstraints } from "../../features.ts";
import { offers } from "../../service/model.ts";
import { Problem } from "../../service/problem.ts";
import { useAnswer } from "../../service/use-task.ts";
import type { View, ViewProps } from "../view.ts";
import { Gauge } from "./gauge.tsx";
import { Headline } from "./headline.tsx";
import { PlanCard } from "./plan-card.tsx";
import { Obstacles, Proof } from "./proof.tsx";
import { OPENING_SEARCH, SearchFields } from "./search.tsx";
import { openingGoal, TargetBar, targetOf } from "./target.tsx";

export const plansView: View = {
  id: "plans",
  title: "Plans",
  operation: "predict",
  question: "What is the least that one person must change?",
  needs: "a bundle that holds a classifier or a regression",
  Component: (props) => (offers(props.model, "recourse") ? <Plans {...props} /> : <ScoreAlone {...props} />),
};

function Plans({ model, subject }: ViewProps): VNode {
  const { description } = model;
  const [goal, setGoal] = useState(() => openingGoal(model));
  const [search, setSearch] = useState(OPENING_SEARCH);
  const target = targetOf(goal);
  const task = useAnswer<RecourseRequest, RecourseAnswer>(
    model,
    "recourse",
    target instanceof Problem
      ? target
      : {
          instance: subject.instance,
          target,
          constraints: lockConstraints(subject.locked),
          ...search,
          explain: ["ranges", "obstacles"],
        },
  );
  return (
    <div class="split">
      <PersonPanel
        title="Applicant"
        subject={subject}
        groups={groupsByRule(description)}
        problem={task.problem}
      >
        <SearchFields search={search} description={description} problem={task.problem} onChange={setSearch} />
      </PersonPanel>
      <Results
        model={model}
        task={task}
        toolbar={
          <TargetBar goal={goal} classes={description.classes} problem={task.problem} onChange={setGoal} />
        }
      >
        {({ request, answer }) => (
          <>
            <div class="card hero">
              <Headline answer={answer} />
              <Gauge
                model={model}
                target={request.target}
                now={answer.prediction}
                planned={answer.counterfactuals[0]?.prediction}
              />
              <Proof answer={answer} request={request} />
            </div>
            {answer.counterfactuals.map((plan, rank) => (
              <PlanCard
                key={rank}
                plan={plan}
                rank={rank}
                features={description.features}
                onApply={() => subject.edit(plan.changes.map(({ feature, to }) => [feature, to]))}
              />
            ))}
            <Obstacles answer={answer} subject={subject} />
          </>
        )}
      </Results>
    </div>
  );
}

function ScoreAlone({ model, subject }: ViewProps): VNode {
  const task = useAnswer<PredictRequest, Prediction>(model, "predict", { instance: subject.instance });
  const groups = [{ title: "Features", features: model.description.features }];
  return (
    <div class="split">
      <PersonPanel title="Applicant" subject={subject} groups={groups} problem={task.problem} />
      <Results model={model} task={task}>
        {({ answer }) => (
          <div class="card hero">
            <Headline answer={{ prediction: answer }} />
            <Gauge model={model} target={{ class: answer.class }} now={answer} />
            <Verdict tone="doubt" title="This bundle only scores.">
              For plans, pack it with a table or a features file, which say what a change costs.
            </Verdict>
          </div>
        )}
      </Results>
    </div>
  );
}
