import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Estimate } from "../../../src/capabilities/outcome/answer.ts";
import type { Feature, OutcomeAnswer, OutcomeRequest } from "../../../src/index.ts";
import { Curve } from "../../components/curve.tsx";
import { Headline } from "../../components/headline.tsx";
import { PersonPanel } from "../../components/person-panel.tsx";
import { Results } from "../../components/results.tsx";
import { Verdict } from "../../components/verdict.tsx";
import { typicalInstance, valuesAlong, valuesOf } from "../../features.ts";
import { exact, fromTo, percent, rounded } from "../../format.ts";
import { useAnswer } from "../../service/use-task.ts";
import { useSubject } from "../../subject.ts";
import type { View, ViewProps } from "../view.ts";

const [CURVE_DOSES, LISTED_DOSES] = [50, 5];

interface Study {
  treatment: Feature;
  outcome: string;
  /** The estimate at the treatment that the person had, which is their actual outcome. */
  own: Estimate;
  estimates: readonly Estimate[];
}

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
  const treatments = valuesAlong(treatment, CURVE_DOSES, instance[treatment.name]);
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
          const actual = valuesOf(request.instance).get(treatment.name);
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

function Story({ study, answer: { quantile, warnings } }: { study: Study; answer: OutcomeAnswer }): VNode {
  const { treatment, outcome, own, estimates } = study;
  const gap = ({ value }: Estimate): number => Math.abs(value - own.value);
  const farthest = estimates
    .filter((other) => other !== own)
    .reduce((best, other) => (gap(other) >= gap(best) ? other : best), own);
  const rare = new Set(warnings.filter(({ code }) => code === "rare-treatment").map(({ field }) => field));
  const isRare = (estimate: Estimate): boolean => rare.has(`outcomes.${estimates.indexOf(estimate)}`);
  const named = valuesAlong(treatment, LISTED_DOSES);
  const listed = estimates.filter(
    (estimate) => named.includes(estimate.treatment) || estimate === own || estimate === farthest,
  );
  const points = estimates.map((estimate) => ({ ...estimate, at: estimate.treatment }));
  return (
    <>
      <div class="card hero">
        <Headline
          lead={
            <>
              <bdi>{outcome}</bdi> was <bdi class="before">{rounded(own.value)}</bdi>.
            </>
          }
        >
          Had <bdi>{treatment.name}</bdi> been{" "}
          <bdi>{treatment.type === "category" ? `“${farthest.treatment}”` : exact(farthest.treatment)}</bdi>,
          about <bdi class="after">{rounded(farthest.value)}</bdi>.
        </Headline>
        <Curve
          feature={treatment}
          title={outcome}
          points={points}
          own={points[estimates.indexOf(own)]}
          level={own.value}
          legend={[
            ["before", "Actual"],
            ["after", "Estimate"],
            ["band", "90% interval"],
          ]}
        />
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
                <td>{estimate !== own && fromTo(estimate.interval, rounded)}</td>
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
