import type { ComponentChildren, VNode } from "preact";
import type { Prediction } from "../../src/index.ts";
import { type Format, said } from "../format.ts";

/** How things are; how they could be, or what was wanted; and a change that falls short of that. */
export type Tone = "before" | "after" | "short";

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

export function Says({
  prediction,
  tone = "before",
  format,
}: {
  prediction: Prediction;
  tone?: Tone;
  format?: Format;
}): VNode {
  return (
    <>
      The model says <bdi class={tone}>{said(prediction, format)}</bdi>.
    </>
  );
}
