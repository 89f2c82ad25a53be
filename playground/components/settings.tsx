import type { VNode } from "preact";
import type { Problem } from "../service/problem.ts";
import { Select } from "./controls.tsx";
import { Field } from "./field.tsx";
import { Group } from "./panel.tsx";

/** A request's field, its label, and its choices. A choice that is undefined is the service's default. */
export type Setting<Fields> = {
  [Name in keyof Fields]-?: [Name & string, string, [Fields[Name], string][]];
}[keyof Fields];

export const EFFORT: Setting<{ effort?: number }> = [
  "effort",
  "Effort",
  [
    [undefined, "usual"],
    [10, "10 times"],
    [100, "100 times"],
  ],
];

interface Props<Fields> {
  title: string;
  settings: readonly Setting<Fields>[];
  values: Fields;
  problem?: Problem;
  onChange(values: NoInfer<Fields>): void;
}

/** A group of the form in which each choice is one field of the request. */
export function Settings<Fields>({ title, settings, values, problem, onChange }: Props<Fields>): VNode {
  return (
    <Group title={title}>
      {settings.map(([name, label, options]) => (
        <Field key={name} label={label} fault={problem?.at(name)}>
          {(control) => (
            <Select<unknown>
              {...control}
              value={values[name]}
              options={options}
              onChange={(choice) => onChange({ ...values, [name]: choice })}
            />
          )}
        </Field>
      ))}
    </Group>
  );
}
