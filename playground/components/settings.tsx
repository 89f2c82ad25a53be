import type { ComponentChildren, VNode } from "preact";
import { useKept } from "../kept.ts";
import type { Problem } from "../service/problem.ts";
import { isSameChoice, Select } from "./controls.tsx";
import { Field } from "./field.tsx";
import { Group } from "./panel.tsx";

/** A request's field, its label, and its choices. A choice that is undefined is the service's default. */
export type Setting<Fields> = {
  [Name in keyof Fields]-?: [Name & string, string, [Fields[Name], string][]];
}[keyof Fields];

export interface Choices<Fields> {
  settings: readonly Setting<Fields>[];
  values: Fields;
  set(values: Fields): void;
}

/** A choice that was kept from another version of the model, and that this one does not offer, is left out. */
export function useChoices<Fields extends object>(
  key: string,
  settings: readonly Setting<Fields>[],
  opening: Fields,
): Choices<Fields> {
  const [kept, set] = useKept(key, opening);
  const isOffered = ([name, value]: [string, unknown]): boolean =>
    settings.some(
      ([own, , options]) => own === name && options.some(([choice]) => isSameChoice(choice, value)),
    );
  return { settings, values: Object.fromEntries(Object.entries(kept).filter(isOffered)) as Fields, set };
}

interface Props<Fields> {
  choices: Choices<Fields>;
  problem?: Problem;
  children?: ComponentChildren;
}

/** A group of the form in which each choice is one field of the request. */
export function SearchSettings<Fields>({
  choices: { settings, values, set },
  problem,
  children,
}: Props<Fields>): VNode {
  return (
    <Group title="Search">
      {settings.map(([name, label, options]) => (
        <Field key={name} label={label} fault={problem?.at(name)}>
          {(control) => (
            <Select<unknown>
              {...control}
              value={values[name]}
              options={options}
              onChange={(choice) => set({ ...values, [name]: choice })}
            />
          )}
        </Field>
      ))}
      {children}
    </Group>
  );
}
