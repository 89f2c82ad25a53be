import type { VNode } from "preact";
import { planSheet } from "../../../src/capabilities/recourse/cli/plan-sheet.ts";
import type { Prediction, PredictRequest, RecourseAnswer, RecourseRequest } from "../../../src/index.ts";
import { type Effort, EffortField, useEffort } from "../../components/effort.tsx";
import { Headline, Says } from "../../components/headline.tsx";
import { groupsByRule, oneGroup, PersonPanel } from "../../components/person-panel.tsx";
import { Results } from "../../components/results.tsx";
import { SearchSettings, useChoices } from "../../components/settings.tsx";
import { Verdict } from "../../components/verdict.tsx";
import { lockConstraints } from "../../features.ts";
import { useKept } from "../../kept.ts";
import { openingClass } from "../../opening.ts";
import { offers } from "../../service/model.ts";
import { orProblem } from "../../service/problem.ts";
import { type Exchange, useAnswer } from "../../service/use-task.ts";
import { sheetDownloads } from "../../tables/downloads.ts";
import type { View, ViewProps } from "../view.ts";
import { type Amounts, DemandBar, demandFields, demandsOf } from "./demands.tsx";
import { DensityMap } from "./density-map.tsx";
import { PlansHeadline } from "./headline.tsx";
import { Obstacles } from "./obstacles.tsx";
import { PlanCard } from "./plan-card.tsx";
import { Proof } from "./proof.tsx";
import { Score } from "./score.tsx";
import { OPENING_SEARCH, searchSettings } from "./search.ts";
import { isSuccess, scoreFormat } from "./standing.ts";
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
  const { description, key } = model;
  const { features } = description;
  const [goal, setGoal] = useKept(`goal ${key}`, openingGoal(model));
  const [amounts, setAmounts] = useKept<Amounts>(`demands ${key}`, {});
  const search = useChoices(`search ${key}`, searchSettings(description), OPENING_SEARCH);
  const effort = useEffort(`plans effort ${key}`);
  const demands = demandsOf(description);

  const request = orProblem(
    (): RecourseRequest => ({
      instance: subject.instance,
      target: targetOf(goal),
      constraints: lockConstraints(subject.locked),
      ...demandFields(demands, amounts),
      ...search.values,
      effort: effort.multiple,
      explain: ["ranges", "obstacles"],
    }),
  );
  const task = useAnswer<RecourseRequest, RecourseAnswer>(model, "recourse", request);
  const { problem } = task;
  const question = { model, operation: "recourse", noun: "plans", features, sheet: planSheet(description) };
  return (
    <div class="split">
      <PersonPanel
        title="Applicant"
        model={model}
        subject={subject}
        groups={groupsByRule(description)}
        problem={problem}
      >
        <SearchSettings choices={search} problem={problem}>
          <EffortField effort={effort} task={task} />
        </SearchSettings>
      </PersonPanel>
      <Results
        model={model}
        task={task}
        toolbar={
          <>
            <TargetBar goal={goal} classes={description.classes} problem={problem} onChange={setGoal} />
            <DemandBar demands={demands} amounts={amounts} problem={problem} onChange={setAmounts} />
          </>
        }
        downloads={({ request: { instance: _, ...request }, answer }) =>
          sheetDownloads({ ...question, request }, answer, subject.table.rows)
        }
      >
        {(exchange) => <Story model={model} subject={subject} exchange={exchange} effort={effort} />}
      </Results>
    </div>
  );
}

interface StoryProps extends ViewProps {
  exchange: Exchange<RecourseRequest, RecourseAnswer>;
  effort: Effort;
}

function Story({ model, subject, exchange: { request, answer }, effort }: StoryProps): VNode {
  const { target } = request;
  const planned = answer.counterfactuals.map(({ prediction }) => prediction);
  const format = scoreFormat(target, answer.prediction, planned);
  const succeeds = isSuccess(target, answer);
  return (
    <>
      <div class="card hero">
        <PlansHeadline request={request} answer={answer} format={format} />
        <Score
          model={model}
          target={target}
          now={answer.prediction}
          planned={planned[0]}
          isSuccess={succeeds}
        />
        <Proof request={request} answer={answer} effort={effort} />
      </div>
      <Obstacles answer={answer} subject={subject} />
      {answer.counterfactuals.map((plan, rank) => (
        <PlanCard
          key={rank}
          plan={plan}
          rank={rank}
          features={model.description.features}
          format={format}
          isSuccess={succeeds}
          onApply={() => subject.edit(plan.changes.map(({ feature, to }) => [feature, to]))}
        />
      ))}
      <DensityMap model={model} request={request} answer={answer} />
    </>
  );
}

function ScoreAlone({ model, subject }: ViewProps): VNode {
  const task = useAnswer<PredictRequest, Prediction>(model, "predict", { instance: subject.instance });
  const groups = oneGroup(model.description.features);
  return (
    <div class="split">
      <PersonPanel title="Applicant" model={model} subject={subject} groups={groups} problem={task.problem} />
      <Results model={model} task={task}>
        {({ answer }) => (
          <div class="card hero">
            <Headline lead={<Says prediction={answer} />} />
            <Score
              model={model}
              target={{ class: openingClass(model.description) }}
              now={answer}
              isSuccess={false}
            />
            <Verdict tone="doubt" title="This bundle only scores.">
              For plans, pack it with a table or a features file, which say what a change costs.
            </Verdict>
          </div>
        )}
      </Results>
    </div>
  );
}
