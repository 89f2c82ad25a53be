import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { outcomeSheet } from "../../../src/capabilities/outcome/cli/outcome-sheet.ts";
import type { OutcomeAnswer, OutcomeRequest } from "../../../src/index.ts";
import { PersonPanel } from "../../components/person-panel.tsx";
import { Results } from "../../components/results.tsx";
import { typicalInstance, valuesAlong, valuesOf } from "../../features.ts";
import { madeUp } from "../../service/model.ts";
import { useAnswer, useAsAnswered } from "../../service/use-task.ts";
import { useSubject } from "../../subject.ts";
import { sheetDownloads } from "../../tables/downloads.ts";
import type { View, ViewProps } from "../view.ts";
import { Story } from "./story.tsx";

/** How many doses the curve has, and how many each row of a download. */
const [CURVE_DOSES, SHEET_DOSES] = [50, 5];

export const outcomeView: View = {
  id: "outcomes",
  title: "Outcomes",
  operation: "outcome",
  question: "What would have happened under another treatment?",
  needs: "a quantile fit of an outcome to a treatment",
  Component: Outcomes,
};

function Outcomes({ model }: ViewProps): VNode {
  // A fit has features of its own, which need not be the model's.
  const { features } = model.description.outcome ?? model.description;
  const [treatment, outcome, ...covariates] = features;
  const people = useMemo(() => [madeUp(typicalInstance(features))], [features]);
  const subject = useSubject(features, people, people[0]);
  const { instance, origin, untouched, table } = subject;
  const treatments = valuesAlong(treatment, CURVE_DOSES, instance[treatment.name]);
  const task = useAnswer<OutcomeRequest, OutcomeAnswer>(model, "outcome", { instance, treatments });
  const invented = useAsAnswered(origin.isMadeUp ? untouched : [], task);
  const groups = [
    { title: "What happened", features: [treatment, outcome] },
    { title: "Before the treatment", features: covariates },
  ];
  const request = { treatments: valuesAlong(treatment, SHEET_DOSES) };
  const question = { model, operation: "outcome", noun: "outcomes", request, features, sheet: outcomeSheet };
  return (
    <div class="split">
      <PersonPanel title="Person" model={model} subject={subject} groups={groups} problem={task.problem} />
      <Results
        model={model}
        task={task}
        downloads={({ answer }) => sheetDownloads(question, answer, table.rows)}
      >
        {({ request, answer }) => {
          const actual = valuesOf(request.instance).get(treatment.name);
          const own = answer.outcomes.find((estimate) => estimate.treatment === actual) ?? answer.outcomes[0];
          return (
            <Story treatment={treatment} outcome={outcome.name} own={own} answer={answer} madeUp={invented} />
          );
        }}
      </Results>
    </div>
  );
}
