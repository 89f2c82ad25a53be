import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Value } from "../../src/table/row-codec.ts";
import { tidy } from "../format.ts";
import { type Amount, type Quantity, type Typed, typed } from "../typed.ts";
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
        value={options.findIndex(([choice]) => isSameChoice(choice, value))}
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

/** A choice that was kept through a reload is a copy. */
export function isSameChoice(one: unknown, other: unknown): boolean {
  return one === other || (typeof one === "object" && JSON.stringify(one) === JSON.stringify(other));
}

interface AmountProps extends Control {
  value: Value;
  /** What an empty box means. */
  placeholder: string;
  stride?: number;
  quantity?: Quantity;
  /** A phone's number pad has no minus sign. */
  signed?: boolean;
  onChange(value: Amount): void;
}

/** A text box, since a box of type "number" would report a slip of the finger as a missing value. */
export function AmountInput({
  value,
  stride = 1,
  quantity,
  signed,
  onChange,
  ...control
}: AmountProps): VNode {
  // What was typed stays until the box is left, and then gives way to the number that it was read as.
  const [draft, setDraft] = useState<Typed & { text: string }>();
  const { text, note } = draft?.amount === value ? draft : { text: String(value ?? ""), note: undefined };
  const type = (text: string): void => {
    const read = typed(text, quantity);
    setDraft({ ...read, text });
    onChange(read.amount);
  };
  const nudge = (event: KeyboardEvent): void => {
    const sign = Number(event.key === "ArrowUp") - Number(event.key === "ArrowDown");
    if (sign === 0 || typeof value !== "number") return;
    event.preventDefault();
    onChange(tidy(value + sign * stride));
  };
  return (
    <span class="amount" style={{ "--length": text.length }}>
      <input
        {...control}
        type="text"
        inputMode={signed ? "text" : "decimal"}
        autocomplete="off"
        value={text}
        onInput={(event) => type(event.currentTarget.value)}
        onKeyDown={nudge}
        onBlur={() => setDraft(undefined)}
      />
      {quantity?.unit && <span>{quantity.unit}</span>}
      <small aria-live="polite">{note}</small>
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
