import type { VNode } from "preact";
import { percent } from "../format.ts";
import { Select } from "./controls.tsx";

export const OPENING_LEVEL = 0.95;
const LEVELS = [0.5, 0.8, 0.9, OPENING_LEVEL, 0.99];

/** How likely an interval is to hold the truth. */
export function LevelClause({ level, onChange }: { level: number; onChange(level: number): void }): VNode {
  return (
    <span class="clause">
      with intervals of
      <Select
        aria-label="Level of the intervals"
        value={level}
        options={LEVELS.map((choice) => [choice, percent(choice)])}
        onChange={onChange}
      />
    </span>
  );
}
