import type { ComponentChildren, VNode } from "preact";
import { useId } from "preact/hooks";

/** What ties a control to its label, its hint and its fault. */
export interface Control {
  id?: string;
  "aria-label"?: string;
  "aria-invalid"?: boolean;
  "aria-describedby"?: string;
}

interface Props {
  label: string;
  hint?: string;
  fault?: string;
  /** Why a value that is taken may still be wrong. */
  warning?: string;
  /** Goes after the control. */
  action?: ComponentChildren;
  children(control: Control): ComponentChildren;
}

export function Field({ label, hint, fault, warning, action, children }: Props): VNode {
  const id = useId();
  const notes = [hint && `${id}-hint`, (fault ?? warning) && `${id}-fault`].filter(Boolean).join(" ");
  return (
    <div class="field">
      <div class="name">
        <label for={id}>{label}</label>
        {hint && <small id={`${id}-hint`}>{hint}</small>}
      </div>
      <div class="control">
        {children({ id, "aria-invalid": fault !== undefined, "aria-describedby": notes || undefined })}
      </div>
      {action}
      {(fault ?? warning) && (
        <p class={fault ? "fault" : "caution"} id={`${id}-fault`}>
          {fault ?? warning}
        </p>
      )}
    </div>
  );
}
