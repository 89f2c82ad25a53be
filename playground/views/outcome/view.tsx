import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Feature, OutcomeAnswer, OutcomeRequest } from "../../../src/index.ts";
import type { Estimate } from "../../../src/outcome/answer.ts";
import type { Category, NumberFeature } from "../../../src/table/feature.ts";
import type { Value } from "../../../src/table/row-codec.ts";
import { scaleOver } from "../../components/chart.tsx";
import { PersonPanel } from "../../components/person-panel.tsx";
import { Results } from "../../components/results.tsx";
import { Verdict } from "../../components/verdict.tsx";
import { snap, typicalInstance } from "../../features.ts";
import { exact, percent, rounded } from "../../format.ts";
import { useAnswer } from "../../service/use-task.ts";
import { useSubject } from "../../subject.ts";
import type { View, ViewProps } from "../view.ts";
import { Curve, type Study } from "./curve.tsx";

const [CURVE_DOSES, LISTED_DOSES] = [50, 6];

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
  const subject = useSubject(useMemo(() => [{ instance: typicalInstance(features) }], [features]));
  const { instance } = subject;
  const treatments = treatmentsOf(treatment, instance[treatment.name]);
  const task = useAnswer<OutcomeRequest, OutcomeAnswer>(model, "outcome", { instance, treatments });
  const groups = [
    { title: "What happened", features: [treatment, outcome] },
    { title: "Before the treatment", features: covariates },
  ];
  return (
    <div class="split">
      <PersonPanel title="Person" subject={subject} groups={groups} problem={task.problem} />
      <Results model={model} task={task}>
        {({ request, answer }) => {
          const actual = new Map(Object.entries(request.instance)).get(treatment.name);
          const own = answer.outcomes.find((estimate) => estimate.treatment === actual) ?? answer.outcomes[0];
          return (
            <Story
              study={{ treatment, outcome: outcome.name, own, estimates: answer.outcomes }}
              answer={answer}
            />
          );
        }}
      </Results>
    </div>
  );
}

/** Every category, or doses across the fitted range. The person's own is always among them. */
function treatmentsOf(feature: Feature, actual: Value): Category[] {
  if (feature.type === "category") return feature.categories;
  const doses = [...dosesOf(feature, CURVE_DOSES), ...dosesOf(feature, LISTED_DOSES)];
  return [...new Set(typeof actual === "number" ? [...doses, actual] : doses)].sort((a, b) => a - b);
}

/** The ends of the range, and about this many round doses between them. */
function dosesOf(feature: NumberFeature, count: number): number[] {
  const { min = 0, max = 1 } = feature;
  return [
    min,
    ...scaleOver([min, max])
      .ticks(count)
      .map((dose) => snap(feature, dose)),
    max,
  ];
}

function Story({ study, answer: { quantile, warnings } }: { study: Study; answer: OutcomeAnswer }): VNode {
  const { treatment, outcome, own, estimates } = study;
  const gap = ({ value }: Estimate): number => Math.abs(value - own.value);
  const farthest = estimates
    .filter((other) => other !== own)
    .reduce((best, other) => (gap(other) >= gap(best) ? other : best), own);
  const rare = new Set(warnings.filter(({ code }) => code === "rare-treatment").map(({ field }) => field));
  const isRare = (estimate: Estimate): boolean => rare.has(`outcomes.${estimates.indexOf(estimate)}`);
  const named = treatment.type === "category" ? treatment.categories : dosesOf(treatment, LISTED_DOSES);
  const listed = estimates.filter(
    (estimate) => named.includes(estimate.treatment) || estimate === own || estimate === farthest,
  );
  return (
    <>
      <div class="card hero">
        <h3 class="headline" aria-live="polite" aria-atomic="true">
          <span>
            <bdi>{outcome}</bdi> was <bdi class="before">{rounded(own.value)}</bdi>.
          </span>{" "}
          <span>
            Had <bdi>{treatment.name}</bdi> been{" "}
            <bdi>{treatment.type === "category" ? `“${farthest.treatment}”` : exact(farthest.treatment)}</bdi>
            , about <bdi class="after">{rounded(farthest.value)}</bdi>.
          </span>
        </h3>
        <Curve {...study} />
        <Verdict tone="doubt" title="An estimate, not a proof.">
          It assumes that they stay above {percent(quantile)} of like people, whatever the treatment.
        </Verdict>
      </div>
      <section class="card sheet">
        <h3>Under each treatment</h3>
        <table>
          <thead>
            <tr>
              <th scope="col" class="text">
                {treatment.name}
              </th>
              <th scope="col">Note</th>
              <th scope="col" class="text">
                {outcome}
              </th>
              <th scope="col">90% interval</th>
            </tr>
          </thead>
          <tbody>
            {listed.map((estimate) => (
              <tr key={estimate.treatment}>
                <td class="text">{exact(estimate.treatment)}</td>
                <td class="muted">
                  {estimate === own
                    ? "what happened"
                    : isRare(estimate) && "rare for such a person, so doubtful"}
                </td>
                <td class={estimate === own ? "before" : "after"}>{rounded(estimate.value)}</td>
                <td>{estimate !== own && estimate.interval.map(rounded).join(" to ")}</td>
              </tr>
            ))}
          </tbody>
        </table>
        {warnings
          .filter(({ field }) => !rare.has(field) || field === `outcomes.${estimates.indexOf(farthest)}`)
          .map(({ message }) => (
            <p key={message} class="warning">
              {message}
            </p>
          ))}
      </section>
    </>
  );
}
