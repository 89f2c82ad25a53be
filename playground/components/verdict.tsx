import type { ComponentChildren, VNode } from "preact";
import { Icon } from "./icon.tsx";

/** A tick is for what was asked and achieved. What is only worth knowing is a note. */
const ICONS = { good: "check", note: "info", doubt: "alert", bad: "cross" } as const;

interface Props {
  tone: keyof typeof ICONS;
  title: string;
  children: ComponentChildren;
}

/** How far an answer can be trusted, at the foot of its card. */
export function Verdict({ tone, title, children }: Props): VNode {
  return (
    <div class={`verdict ${tone}`}>
      <Icon name={ICONS[tone]} />
      <p>
        <strong>{title}</strong> {children}
      </p>
    </div>
  );
}
