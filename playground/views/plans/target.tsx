import type { VNode } from "preact";
import type { Target } from "../../../src/capabilities/recourse/request.ts";
import { AmountInput, Select } from "../../components/controls.tsx";
import { openingClass, openingValue } from "../../opening.ts";
import { fieldValue } from "../../service/amounts.ts";
import type { Model } from "../../service/model.ts";
import { Problem } from "../../service/problem.ts";
import { type Amount, SHARE } from "../../typed.ts";

/** A target as it is typed. With a class, `least` is its probability in per cent. */
export interface Goal {
  class?: string;
  least: Amount;
  most: Amount;
}

export function openingGoal(model: Model): Goal {
  const wanted = openingClass(model.description);
  return { class: wanted, least: wanted === undefined ? openingValue(model.people) : null, most: null };
}

export function targetOf({ class: wanted, least, most }: Goal): Target {
  // Every probability is at least 0, so that is as good as an empty box.
  if (wanted !== undefined)
    return { class: wanted, minProbability: fieldValue("target.minProbability", least || null, SHARE) };
  if (least === null && most === null) throw new Problem("Give the target at least one end.", "target");
  const [low = null, high = null] = [least, most].map((end) => fieldValue("target.ranges", end));
  return { ranges: [[low, high]] };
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
      quantity={classes && SHARE}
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
