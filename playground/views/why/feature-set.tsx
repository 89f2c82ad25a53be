import type { VNode } from "preact";
import type { FeatureSetAnswer } from "../../../src/capabilities/attribution/answer.ts";
import type { AttributeRequest } from "../../../src/index.ts";
import { scaleOver } from "../../components/chart.tsx";
import { type Effort, effortAdvice } from "../../components/effort.tsx";
import { Gauge } from "../../components/gauge.tsx";
import { Headline, Says } from "../../components/headline.tsx";
import { Verdict } from "../../components/verdict.tsx";
import { valuesOf } from "../../features.ts";
import { apart, count, exact } from "../../format.ts";

const REMOVALS = {
  rows: "takes other people's values, and the model's answers for them are averaged",
  baseline: "takes the middle of its range, or its first category",
  missing: "is missing",
};

interface Props {
  request: AttributeRequest;
  answer: FeatureSetAnswer;
  note?: string;
  effort: Effort;
}

/** The few features that keep a decision by themselves, or whose removal undoes it. */
export function FeatureSet({ request, answer, note, effort }: Props): VNode {
  const { method, prediction, after, features, sentence, status, scored, removal } = answer;
  const keeps = method === "sufficiency";
  const now = prediction.probabilities ? prediction.probabilities[prediction.class] : prediction.value;
  const isBinary = Object.keys(prediction.probabilities ?? {}).length === 2;
  const reading = prediction.probabilities
    ? { title: `Probability of ${prediction.class}`, scale: scaleOver([0, 1]) }
    : { title: "Predicted value", scale: scaleOver([now, after.output], 0.5) };
  const format = apart(prediction.probabilities ? "share" : "value", now, [after.output]);
  // The best set of its size may still fail to keep the decision, or to undo it.
  const works = prediction.class === undefined || (after.class === prediction.class) === keeps;
  const failure =
    !works && `Even so, they do not ${keeps ? "keep" : "undo"} the decision. Try more features.`;
  const sets = `${count(scored, "set")} of ${count(features.length, "feature")}`;
  return (
    <>
      <div class="card hero">
        <Headline lead={<Says prediction={prediction} />}>{sentence}.</Headline>
        <Gauge
          {...reading}
          format={format}
          isSuccess={works}
          now={now}
          after={after.output}
          afterLabel={keeps ? "With only these" : "Without these"}
          zone={isBinary ? { low: null, high: 0.5, label: "Threshold 50%" } : undefined}
        />
        {status === "optimal" ? (
          <Verdict tone={works ? "good" : "doubt"} title="Proved best.">
            Every choice was scored: {sets}. {failure}
          </Verdict>
        ) : (
          <Verdict tone="doubt" title="The best that was found.">
            The search scored {sets}. {failure} {effortAdvice(effort)} {effort.note}
          </Verdict>
        )}
      </div>
      <section class="card sheet">
        <h3>{keeps ? "What was kept" : "What was removed"}</h3>
        <ul class="tiles">
          {[...valuesOf(request.instance)]
            .filter(([name]) => features.includes(name))
            .map(([name, value]) => (
              <li key={name}>
                <small>{name}</small> <b>{exact(value)}</b>
              </li>
            ))}
        </ul>
        <p class="muted">
          {keeps ? "Every other feature" : "A removed feature"} {REMOVALS[removal]}. {note}
        </p>
      </section>
    </>
  );
}
