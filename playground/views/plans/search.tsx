import type { VNode } from "preact";
import type { Description, RecourseRequest } from "../../../src/index.ts";
import { Select } from "../../components/controls.tsx";
import { Field } from "../../components/field.tsx";
import { Group } from "../../components/panel.tsx";
import type { Problem } from "../../service/problem.ts";

export type Search = Pick<RecourseRequest, "count" | "maxChanges" | "cost" | "search" | "effort">;

export const OPENING_SEARCH: Search = { count: 3 };

/** A request's field, its label, and its choices. A choice that is undefined is the service's default. */
type Setting = { [Name in keyof Search]-?: [Name, string, [Search[Name], string][]] }[keyof Search];

const SETTINGS: Setting[] = [
  [
    "count",
    "Plans",
    [
      [undefined, "only the cheapest"],
      [3, "up to 3"],
      [5, "up to 5"],
    ],
  ],
  [
    "maxChanges",
    "Changes",
    [
      [undefined, "any number"],
      [1, "only 1"],
      [2, "at most 2"],
      [3, "at most 3"],
    ],
  ],
  [
    "cost",
    "Cost",
    [
      [undefined, "total change"],
      [{ norm: "l2" }, "favours small steps"],
      [{ norm: "l0" }, "number of changes"],
    ],
  ],
  [
    "search",
    "Where",
    [
      [undefined, "anywhere"],
      ["live", "near real rows"],
    ],
  ],
  [
    "effort",
    "Effort",
    [
      [undefined, "usual"],
      [10, "10 times"],
      [100, "100 times"],
    ],
  ],
];

interface Props {
  search: Search;
  description: Description;
  problem?: Problem;
  onChange(search: Search): void;
}

export function SearchFields({ search, description, problem, onChange }: Props): VNode {
  return (
    <Group title="Search">
      {SETTINGS.filter(([name]) => name !== "search" || description.regions).map(([name, label, options]) => (
        <Field key={name} label={label} fault={problem?.at(name)}>
          {(control) => (
            <Select<Search[keyof Search]>
              {...control}
              value={search[name]}
              options={options}
              onChange={(choice) => onChange({ ...search, [name]: choice })}
            />
          )}
        </Field>
      ))}
    </Group>
  );
}
