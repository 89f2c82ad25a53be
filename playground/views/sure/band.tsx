import type { ComponentChildren, VNode } from "preact";
import type { Feature, UncertaintyAnswer, UncertaintyRequest } from "../../../src/index.ts";
import { Curve } from "../../components/curve.tsx";
import { Figures } from "../../components/figures.tsx";
import { valuesOf } from "../../features.ts";
import { exact, fromTo, percent, rounded } from "../../format.ts";
import { isMean, titleOf } from "./estimate.tsx";

interface Props {
  feature: Feature;
  request: UncertaintyRequest;
  answer: UncertaintyAnswer;
  /** Chooses the feature. */
  children: ComponentChildren;
}

/** The estimate along one feature, in its pointwise and its simultaneous band. */
export function Band({ feature, request, answer, children }: Props): VNode {
  const points = (answer.band ?? []).map(({ at, estimate, interval, simultaneous }) => ({
    at: at[feature.name],
    value: estimate,
    interval,
    outer: simultaneous,
  }));
  const actual = valuesOf(request.instance).get(feature.name);
  const format = isMean(answer) ? rounded : percent;
  return (
    <section class="card sheet">
      <header>
        <h3>If only one feature were different</h3>
        {children}
      </header>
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
            fromTo(interval, format),
            fromTo(outer, format),
          ])}
        />
      </details>
    </section>
  );
}
