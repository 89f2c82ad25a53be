import type { VNode } from "preact";
import { useId } from "preact/hooks";

interface Props<Value> {
  label: string;
  value: Value;
  options: readonly (readonly [value: Value, label: string])[];
  onChange(value: Value): void;
}

/** A few options that are all in sight. They are radio buttons, so the arrow keys work them. */
export function Choice<Value>({ label, value, options, onChange }: Props<Value>): VNode {
  const name = useId();
  return (
    <div class="choice" role="radiogroup" aria-label={label}>
      {options.map(([option, words]) => (
        <label key={words}>
          <input type="radio" name={name} checked={option === value} onChange={() => onChange(option)} />
          {words}
        </label>
      ))}
    </div>
  );
}
