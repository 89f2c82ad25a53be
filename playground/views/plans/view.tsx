import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Prediction, PredictRequest, RecourseAnswer, RecourseRequest } from "../../../src/index.ts";
import { Headline, Says } from "../../components/headline.tsx";
import { groupsByRule, oneGroup, PersonPanel } from "../../components/person-panel.tsx";
import { Results } from "../../components/results.tsx";
import { Settings } from "../../components/settings.tsx";
import { Verdict } from "../../components/verdict.tsx";
import { lockConstraints } from "../../features.ts";
import { offers } from "../../service/model.ts";
import { Problem } from "../../service/problem.ts";
import { useAnswer } from "../../service/use-task.ts";
import type { View, ViewProps } from "../view.ts";
import { type Amounts, DemandBar, demandFields, demandsOf } from "./demands.tsx";
import { DensityMap } from "./density-map.tsx";
import { PlansHeadline } from "./headline.tsx";
import { PlanCard } from "./plan-card.tsx";
import { Obstacles, Proof } from "./proof.tsx";
import { Score } from "./score.tsx";
import { OPENING_SEARCH, searchSettings } from "./search.ts";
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
  const [amounts, setAmounts] = useState<Amounts>({});
  const demands = demandsOf(description);

  function requestOf(): RecourseRequest | Problem {
    const [target, demanded] = [targetOf(goal), demandFields(demands, amounts)];
    if (target instanceof Problem) return target;
    if (demanded instanceof Problem) return demanded;
    return {
      instance: subject.instance,
      target,
      constraints: lockConstraints(subject.locked),
      ...demanded,
      ...search,
      explain: ["ranges", "obstacles"],
    };
  }

  const task = useAnswer<RecourseRequest, RecourseAnswer>(model, "recourse", requestOf());
  return (
    <div class="split">
      <PersonPanel
        title="Applicant"
        subject={subject}
        groups={groupsByRule(description)}
        problem={task.problem}
      >
        <Settings
          title="Search"
          settings={searchSettings(description)}
          values={search}
          problem={task.problem}
          onChange={setSearch}
        />
      </PersonPanel>
      <Results
        model={model}
        task={task}
        toolbar={
          <>
            <TargetBar goal={goal} classes={description.classes} problem={task.problem} onChange={setGoal} />
            <DemandBar demands={demands} amounts={amounts} problem={task.problem} onChange={setAmounts} />
          </>
        }
      >
        {({ request, answer }) => (
          <>
            <div class="card hero">
              <PlansHeadline request={request} answer={answer} />
              <Score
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
            <DensityMap model={model} request={request} answer={answer} />
            <Obstacles answer={answer} subject={subject} />
          </>
        )}
      </Results>
    </div>
  );
}

function ScoreAlone({ model, subject }: ViewProps): VNode {
  const task = useAnswer<PredictRequest, Prediction>(model, "predict", { instance: subject.instance });
  const groups = oneGroup(model.description.features);
  return (
    <div class="split">
      <PersonPanel title="Applicant" subject={subject} groups={groups} problem={task.problem} />
      <Results model={model} task={task}>
        {({ answer }) => (
          <div class="card hero">
            <Headline lead={<Says prediction={answer} />} />
            <Score model={model} target={{ class: answer.class }} now={answer} />
            <Verdict tone="doubt" title="This bundle only scores.">
              For plans, pack it with a table or a features file, which say what a change costs.
            </Verdict>
          </div>
        )}
      </Results>
    </div>
  );
}
