import type { VNode } from "preact";
import type { Counterfactual, Feature } from "../../../src/index.ts";
import { type Format, rounded } from "../../format.ts";
import { Assurances } from "./assurances.tsx";
import { ChangeRow } from "./change-row.tsx";

interface Props {
  plan: Counterfactual;
  rank: number;
  features: readonly Feature[];
  /** For its probability or its value. */
  format: Format;
  isSuccess: boolean;
  onApply(): void;
}

export function PlanCard({ plan, rank, features, format, isSuccess, onApply }: Props): VNode {
  const { sentence, changes, cost, prediction, ranges } = plan;
  const result = prediction.probabilities
    ? `${prediction.class} (${format(prediction.probabilities[prediction.class])})`
    : format(prediction.value);
  return (
    <article class="card plan" aria-label={`Plan ${rank + 1}`}>
      <header>
        <span class={rank === 0 && isSuccess ? "rank first" : "rank"}>{rank + 1}</span>
        <div>
          <h3>{sentence}</h3>
          <p>
            Costs <b>{rounded(cost)}</b> and gives <b>{result}</b>
          </p>
        </div>
        <button type="button" class="button" aria-label={`Apply plan ${rank + 1}`} onClick={onApply}>
          Apply
        </button>
      </header>
      {changes.map((change) => (
        <ChangeRow
          key={change.feature}
          change={change}
          feature={features.find(({ name }) => name === change.feature)}
          range={ranges?.find(({ feature }) => feature === change.feature)}
        />
      ))}
      <Assurances plan={plan} />
    </article>
  );
}
