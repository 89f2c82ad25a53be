import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Value } from "../../src/table/row-codec.ts";
import { tidy, typed } from "../format.ts";
import type { Control } from "./field.tsx";
import { Icon } from "./icon.tsx";

interface SelectProps<Choice> extends Control {
  value: Choice;
  options: readonly (readonly [value: Choice, label: string])[];
  onChange(value: Choice): void;
}

/** Options go by their place, so that a value keeps its type. */
export function Select<Choice>({ value, options, onChange, ...control }: SelectProps<Choice>): VNode {
  return (
    <span class="select">
      <select
        {...control}
        value={options.findIndex(([choice]) => choice === value)}
        onChange={(event) => onChange(options[event.currentTarget.selectedIndex][0])}
      >
        {options.map(([, label], at) => (
          <option key={at} value={at}>
            {label}
          </option>
        ))}
      </select>
      <Icon name="down" />
    </span>
  );
}

/** The content of a box for a number: see `typed`. */
export type Amount = ReturnType<typeof typed>;

interface AmountProps extends Control {
  value: Value;
  /** What an empty box means. */
  placeholder: string;
  stride?: number;
  unit?: string;
  /** A phone's number pad has no minus sign. */
  signed?: boolean;
  onChange(value: Amount): void;
}

/** A text box, since a box of type "number" would report a slip of the finger as a missing value. */
export function AmountInput({ value, stride = 1, unit, signed, onChange, ...control }: AmountProps): VNode {
  const [draft, setDraft] = useState("");
  const type = (text: string): void => {
    setDraft(text);
    onChange(typed(text));
  };
  const nudge = (event: KeyboardEvent): void => {
    const sign = Number(event.key === "ArrowUp") - Number(event.key === "ArrowDown");
    if (sign === 0 || typeof value !== "number") return;
    event.preventDefault();
    onChange(tidy(value + sign * stride));
  };
  return (
    <span class="amount">
      <input
        {...control}
        type="text"
        inputMode={signed ? "text" : "decimal"}
        autocomplete="off"
        value={typed(draft) === value ? draft : String(value ?? "")}
        onInput={(event) => type(event.currentTarget.value)}
        onKeyDown={nudge}
      />
      {unit && <span>{unit}</span>}
    </span>
  );
}

interface SliderProps {
  value: Value;
  min: number;
  max: number;
  step: number;
  onChange(value: number): void;
}

/** For a pointer. The box beside it takes the arrow keys, so the keyboard and screen readers pass this by. */
export function Slider({ value, min, max, step, onChange }: SliderProps): VNode {
  // A browser counts steps from the least value, and Elsewise from 0.
  const [low, high] = [Math.ceil, Math.floor].map((inwards, end) =>
    tidy(step * inwards(tidy([min, max][end] / step))),
  );
  const at = typeof value === "number" ? Math.min(high, Math.max(low, value)) : low;
  return (
    <input
      type="range"
      tabIndex={-1}
      aria-hidden="true"
      min={low}
      max={high}
      step={step}
      value={at}
      style={{ "--filled": `${(100 * (at - low)) / (high - low || 1)}%` }}
      onInput={(event) => onChange(event.currentTarget.valueAsNumber)}
    />
  );
}
