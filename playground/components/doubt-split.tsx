import type { ComponentChildren, VNode } from "preact";
import { percent, rounded } from "../format.ts";

const PARTS = [
  ["aleatoric", "Chance", "Like cases turn out differently. No more data would remove it."],
  ["epistemic", "Too few rows", "Refits disagree. More data would remove it."],
] as const;

interface Props {
  answer: { aleatoric: number; epistemic: number };
  measure: "entropy" | "variance";
  /** Where the figures came from. */
  children: ComponentChildren;
}

/** How much of the doubt is in the world, and how much in the fit. */
export function DoubtSplit({ answer, measure, children }: Props): VNode {
  const total = answer.aleatoric + answer.epistemic || 1;
  return (
    <section class="card sheet">
      <header>
        <h3>Where the doubt comes from</h3>
        <small>{children}</small>
      </header>
      <div class="portions">
        {PARTS.map(([part]) => (
          <span key={part} class={part} style={{ flexGrow: answer[part] / total }} />
        ))}
      </div>
      <dl class="parts">
        {PARTS.map(([part, name, meaning]) => (
          <div key={part}>
            <dt class={`key ${part}`}>
              {name} <b>{percent(answer[part] / total)}</b>
            </dt>
            <dd>{meaning}</dd>
            <dd>
              The {part} {measure} is {rounded(answer[part])}
              {measure === "entropy" && " nats"}.
            </dd>
          </div>
        ))}
      </dl>
    </section>
  );
}
