import type { VNode } from "preact";
import type { Feature, UncertaintyAnswer, UncertaintyRequest } from "../../../src/index.ts";
import { Curve } from "../../components/curve.tsx";
import { Figures } from "../../components/figures.tsx";
import { valuesOf } from "../../features.ts";
import { exact, intervalWords, percent, rounded } from "../../format.ts";
import { isMean, titleOf } from "./estimate.tsx";

interface Props {
  feature: Feature;
  request: UncertaintyRequest;
  answer: UncertaintyAnswer;
}

/** The estimate along one feature, in its pointwise and its simultaneous band. */
export function Band({ feature, request, answer }: Props): VNode {
  const points = (answer.band ?? []).map(({ at, estimate, interval, simultaneous }) => ({
    at: at[feature.name],
    value: estimate,
    interval,
    outer: simultaneous,
  }));
  const actual = valuesOf(request.instance).get(feature.name);
  const kind = isMean(answer) ? "value" : "share";
  const format = isMean(answer) ? rounded : percent;
  return (
    <section class="card sheet">
      <h3>
        If only <bdi>{feature.name}</bdi> were different
      </h3>
      <Curve
        feature={feature}
        title={titleOf(answer)}
        isShare={!isMean(answer)}
        points={points}
        own={points.find(({ at }) => at === actual)}
        legend={[
          ["before", "Now"],
          ["band", "At each point"],
          ["band outer", "At all together"],
        ]}
      />
      <details>
        <summary>As a table</summary>
        <Figures
          columns={[feature.name, "Estimate", "At each point", "At all together"]}
          rows={points.map(({ at, value, interval, outer }) => [
            exact(at),
            format(value),
            intervalWords(interval, kind),
            intervalWords(outer, kind),
          ])}
        />
      </details>
    </section>
  );
}
