import type { VNode } from "preact";
import type { Estimate } from "../../../src/capabilities/outcome/answer.ts";
import type { Feature, OutcomeAnswer } from "../../../src/index.ts";
import { Curve } from "../../components/curve.tsx";
import { Headline } from "../../components/headline.tsx";
import { Verdict } from "../../components/verdict.tsx";
import { valuesAlong } from "../../features.ts";
import { apart, exact, intervalWords, percent } from "../../format.ts";

const LISTED_DOSES = 5;

interface Props {
  treatment: Feature;
  outcome: string;
  /** The estimate at the treatment that the person had, which is their actual outcome. */
  own: Estimate;
  answer: OutcomeAnswer;
  /** The features whose values the page made up, and the reader has not changed. */
  madeUp: readonly string[];
}

export function Story({ treatment, outcome, own, answer, madeUp }: Props): VNode {
  const { quantile, warnings, outcomes: estimates } = answer;
  const isSupposed = madeUp.includes(outcome);
  const gap = ({ value }: Estimate): number => Math.abs(value - own.value);
  const farthest = estimates
    .filter((other) => other !== own)
    .reduce((best, other) => (gap(other) >= gap(best) ? other : best), own);
  const format = apart("value", own.value, [farthest.value]);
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
              {isSupposed && "Suppose that a made-up person's "}
              <bdi>{outcome}</bdi> was <bdi class="before">{format(own.value)}</bdi>.
            </>
          }
        >
          Had <bdi>{treatment.name}</bdi> been{" "}
          <bdi>{treatment.type === "category" ? `“${farthest.treatment}”` : exact(farthest.treatment)}</bdi>,
          about <bdi>{format(farthest.value)}</bdi>.
        </Headline>
        <Curve
          feature={treatment}
          title={outcome}
          points={points}
          own={points[estimates.indexOf(own)]}
          level={own.value}
          legend={[
            ["before", isSupposed ? "Supposed" : "Actual"],
            ["after", "Estimate"],
            ["band", "90% interval"],
          ]}
        />
        <Verdict tone="doubt" title="An estimate, not a proof.">
          It assumes that they stay above {percent(quantile)} of like people, whatever the treatment.
          {madeUp.length > 0 && ` These values are still made up: ${madeUp.join(", ")}.`}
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
                    ? isSupposed
                      ? "as supposed"
                      : "what happened"
                    : isRare(estimate) && "rare for such a person, so doubtful"}
                </td>
                <td class={estimate === own ? "before" : "after"}>{format(estimate.value)}</td>
                <td>{estimate !== own && intervalWords(estimate.interval)}</td>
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
