import type { VNode } from "preact";
import type { Target } from "../../../src/capabilities/recourse/request.ts";
import { type Amount, AmountInput, Select } from "../../components/controls.tsx";
import { tidy } from "../../format.ts";
import type { Model } from "../../service/model.ts";
import { Problem } from "../../service/problem.ts";
import { openingClass, openingValue } from "../../subject.ts";

/** A target as it is typed. With a class, `least` is its probability in per cent. */
export interface Goal {
  class?: string;
  least: Amount;
  most: Amount;
}

export function openingGoal(model: Model): Goal {
  const wanted = openingClass(model);
  return { class: wanted, least: wanted === undefined ? openingValue(model) : null, most: null };
}

export function targetOf({ class: wanted, least, most }: Goal): Target | Problem {
  if (wanted === undefined) {
    const isNumbers = typeof least !== "string" && typeof most !== "string";
    return isNumbers
      ? { ranges: [[least, most]] }
      : new Problem("Each end of the target must be a number, or empty.", "target");
  }
  if (least === null) return { class: wanted };
  if (typeof least === "number" && least > 0 && least <= 100)
    return { class: wanted, minProbability: tidy(least / 100) };
  return new Problem("The probability must be over 0 and at most 100, or empty.", "target");
}

interface Props {
  goal: Goal;
  classes?: readonly string[];
  problem?: Problem;
  onChange(goal: Goal): void;
}

export function TargetBar({ goal, classes, problem, onChange }: Props): VNode {
  const isWrong = problem?.at("target") !== undefined;
  const end = (side: "least" | "most", label: string, placeholder: string): VNode => (
    <AmountInput
      aria-label={label}
      aria-invalid={isWrong}
      value={goal[side]}
      placeholder={placeholder}
      unit={classes && "%"}
      signed={!classes}
      onChange={(amount) => onChange({ ...goal, [side]: amount })}
    />
  );
  if (!classes) {
    return (
      <div class="toolbar">
        <h2>Target</h2>
        <span class="clause">from {end("least", "Least value", "any")}</span>
        <span class="clause">to {end("most", "Greatest value", "any")}</span>
      </div>
    );
  }
  return (
    <div class="toolbar">
      <h2>Target</h2>
      <Select
        aria-label="Target class"
        value={goal.class}
        options={classes.map((name) => [name, name])}
        onChange={(name) => onChange({ ...goal, class: name })}
      />
      <span class="clause">
        <span>
          <span class="wide">with a probability of </span>at least
        </span>
        {end("least", "Least probability, in per cent", classes.length === 2 ? "50" : "any")}
      </span>
    </div>
  );
}
