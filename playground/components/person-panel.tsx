import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import type { Description, Feature } from "../../src/index.ts";
import { doubtAbout, isFixed, ruleOf, ruleWords } from "../features.ts";
import { count, exact, said } from "../format.ts";
import type { Model, Person } from "../service/model.ts";
import type { Problem } from "../service/problem.ts";
import type { Subject } from "../subject.ts";
import { Select } from "./controls.tsx";
import { FeatureInput } from "./feature-input.tsx";
import { Field } from "./field.tsx";
import { Icon } from "./icon.tsx";
import { Group, Panel } from "./panel.tsx";
import { OwnTableField } from "./table-field.tsx";

/** A longer form gets a search box. */
const MOST_UNSEARCHED = 20;

export interface FeatureGroup {
  title: string;
  features: readonly Feature[];
  /** Where plans may change these features: the bundle, for its rules. Each then has a lock. */
  rules?: Description;
}

interface Props {
  title: string;
  model: Model;
  subject: Subject;
  groups: readonly FeatureGroup[];
  problem?: Problem;
  children?: ComponentChildren;
}

/** The features that a plan may change, and those that the bundle fixes. */
export function groupsByRule(description: Description): FeatureGroup[] {
  const fixed = description.features.filter(({ name }) => isFixed(ruleOf(description, name)));
  const free = description.features.filter((feature) => !fixed.includes(feature));
  return [
    { title: "May change, unless you lock it", features: free, rules: description },
    { title: "No plan changes these", features: fixed },
  ];
}

export function oneGroup(features: readonly Feature[]): FeatureGroup[] {
  return [{ title: "Features", features }];
}

/** The form for one person's values. */
export function PersonPanel({ title, model, subject, groups, problem, children }: Props): VNode {
  const [search, setSearch] = useState("");
  const total = groups.flatMap(({ features }) => features).length;
  const { features } = subject;
  const samples = features === model.description.features ? model.description.samples : undefined;
  const matches = ({ name }: Feature): boolean => name.toLowerCase().includes(search.trim().toLowerCase());
  const shown = groups.map((group) => ({ ...group, features: group.features.filter(matches) }));
  return (
    <Panel title={title} lead={<Picker subject={subject} />} invitation={`Edit ${count(total, "value")}`}>
      <TableFold subject={subject} samples={samples} />
      {subject.origin.isMadeUp && subject.untouched.length > 0 && (
        <p class="caution">
          This person is made up, from the features' ranges. Type someone's own values, or open a table.
        </p>
      )}
      {total > MOST_UNSEARCHED && (
        <input
          type="search"
          aria-label="Find a feature"
          placeholder={`Find among ${total} features`}
          value={search}
          onInput={(event) => setSearch(event.currentTarget.value)}
        />
      )}
      {shown.map(
        ({ title, features, rules }) =>
          features.length > 0 && (
            <Group key={title} title={title}>
              {features.map((feature) => (
                <FeatureField
                  key={feature.name}
                  feature={feature}
                  subject={subject}
                  rules={rules}
                  warning={doubtAbout(feature, subject.instance[feature.name], samples)}
                  problem={problem}
                />
              ))}
            </Group>
          ),
      )}
      {children}
    </Panel>
  );
}

function TableFold({
  subject: { table, features },
  samples,
}: { subject: Subject } & Pick<Description, "samples">): VNode {
  const { rows, source, problem } = table;
  const name = source.file ?? "Your table";
  const title = rows ? `${name}: ${count(rows.instances.length, "row")}` : "Use your own table";
  return (
    <details class="fold">
      <summary>{problem ? <span class="before">{name} cannot be used</span> : title}</summary>
      <OwnTableField own={table} features={features} samples={samples} />
    </details>
  );
}

function FeatureField({
  feature,
  subject,
  rules,
  warning,
  problem,
}: { feature: Feature; rules?: Description; warning?: string } & Pick<Props, "subject" | "problem">): VNode {
  const { name } = feature;
  const codes =
    feature.type !== "category" &&
    feature.special?.length &&
    `codes: ${feature.special.map(exact).join(", ")}`;
  const hint = [rules && ruleWords(ruleOf(rules, name)), codes].filter(Boolean).join("; ");
  const fault = problem?.field === `instance.${name}` ? problem.message : undefined;
  return (
    <Field
      label={name}
      hint={hint}
      fault={fault}
      warning={warning}
      action={rules && <Lock name={name} subject={subject} />}
    >
      {(control) => (
        <FeatureInput
          feature={feature}
          value={subject.instance[name]}
          control={control}
          onChange={(value) => subject.edit([[name, value]])}
        />
      )}
    </Field>
  );
}

export function Lock({
  name,
  subject,
  children,
}: {
  name: string;
  subject: Subject;
  children?: string;
}): VNode {
  const isLocked = subject.locked.has(name);
  return (
    <button
      type="button"
      class="lock"
      aria-label={`Lock ${name}`}
      title={isLocked ? "Let plans change it" : "Keep plans from changing it"}
      aria-pressed={isLocked}
      onClick={() => subject.toggleLock(name)}
    >
      <Icon name={isLocked ? "locked" : "unlocked"} />
      {children}
    </button>
  );
}

function Picker({ subject: { features, people, origin, untouched, pick } }: { subject: Subject }): VNode {
  const choices = people.includes(origin) ? people : [origin, ...people];
  return (
    <div class="picker">
      {choices.length > 1 && (
        <>
          <Select
            aria-label="Sample"
            value={choices.indexOf(origin)}
            options={choices.map((person, at) => [
              at,
              people.includes(person) ? nameOf(person) : "Your edits",
            ])}
            onChange={(at) => pick(choices[at])}
          />
          <button
            type="button"
            class="button square"
            title="Next sample"
            onClick={() => pick(people[(people.indexOf(origin) + 1) % people.length])}
          >
            <Icon name="next" />
          </button>
        </>
      )}
      <button
        type="button"
        class="button square"
        title="Undo edits"
        aria-disabled={untouched.length === features.length}
        onClick={() => pick(origin)}
      >
        <Icon name="undo" />
      </button>
    </div>
  );
}

function nameOf({ name, prediction }: Person): string {
  return prediction ? `${name} · ${said(prediction)}` : name;
}
