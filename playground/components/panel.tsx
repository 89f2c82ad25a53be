import type { ComponentChildren, VNode } from "preact";
import { useId, useState } from "preact/hooks";
import { focusAnswer } from "../focus.ts";
import { Icon } from "./icon.tsx";

interface Props {
  title: string;
  /** Stays in sight when the rest is folded. */
  lead?: ComponentChildren;
  /** The words on the button that unfolds it. */
  invitation: string;
  children: ComponentChildren;
}

/** A view's form: beside the answer on a wide screen, and folded above it on a narrow one. */
export function Panel({ title, lead, invitation, children }: Props): VNode {
  const id = useId();
  const [isOpen, setOpen] = useState(false);
  return (
    <section class="panel card" aria-label={title} onKeyDown={leaveOnEnter}>
      <header>
        <h2>{title}</h2>
        {lead}
      </header>
      <button
        type="button"
        class="unfold"
        aria-expanded={isOpen}
        aria-controls={id}
        onClick={() => setOpen(!isOpen)}
      >
        {invitation}
        <Icon name="down" />
      </button>
      <div id={id} class="fields">
        {children}
      </div>
    </section>
  );
}

/** The answer follows every edit, so there is nothing to submit, and Enter goes to the answer. */
function leaveOnEnter({ key, target, isComposing }: KeyboardEvent): void {
  if (key === "Enter" && !isComposing && target instanceof HTMLInputElement && target.type !== "file")
    focusAnswer();
}

export function Group({ title, children }: { title: string; children: ComponentChildren }): VNode {
  return (
    <fieldset>
      <legend class="eyebrow">{title}</legend>
      {children}
    </fieldset>
  );
}
