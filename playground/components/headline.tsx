import type { ComponentChildren, VNode } from "preact";
import type { Prediction } from "../../src/index.ts";
import { said } from "../format.ts";

/** An answer in two sentences, which a screen reader hears whenever they change. */
export function Headline({
  lead,
  children,
}: {
  lead: ComponentChildren;
  children?: ComponentChildren;
}): VNode {
  return (
    <h3 class="headline" aria-live="polite" aria-atomic="true">
      <span>{lead}</span> <span>{children}</span>
    </h3>
  );
}

export function Says({ prediction, tone = "before" }: { prediction: Prediction; tone?: string }): VNode {
  return (
    <>
      The model says <bdi class={tone}>{said(prediction)}</bdi>.
    </>
  );
}
