import type { VNode } from "preact";
import type { Instance, PopulationRequest } from "../../../src/index.ts";
import type { Constraints } from "../../../src/table/constraints.ts";
import { type Amount, AmountInput, Select, Slider } from "../../components/controls.tsx";
import { Field } from "../../components/field.tsx";
import { Group } from "../../components/panel.tsx";
import { round, tidy } from "../../format.ts";
import type { Model } from "../../service/model.ts";
import { Problem } from "../../service/problem.ts";
import { openingClass, openingValue } from "../../subject.ts";

/** A population's target and caps as they are typed. Rates and probabilities are in per cent. */
export interface Aim {
  kind: "rate" | "shift";
  class?: string;
  rate: Amount;
  cutoff: Amount;
  shift: Amount;
  maxRows: Amount;
  maxChanges: Amount;
}

type AmountName = Exclude<keyof Aim, "kind" | "class">;

/** Approves about half of those who are now refused. */
export function openingAim(model: Model): Aim {
  const wanted = openingClass(model);
  const caps = { maxRows: null, maxChanges: null };
  if (wanted === undefined) {
    const cutoff = openingValue(model);
    return { kind: "rate", rate: 50, cutoff, shift: round(Math.abs(cutoff) / 10) || 1, ...caps };
  }
  const share =
    model.people.filter(({ prediction }) => prediction?.class === wanted).length / model.people.length;
  return {
    kind: "rate",
    class: wanted,
    rate: 5 * Math.ceil(10 * (1 + share)),
    cutoff: null,
    shift: 10,
    ...caps,
  };
}

export function requestOf(
  aim: Aim,
  rows: Instance[],
  constraints?: Constraints,
): PopulationRequest | Problem {
  const read = (name: AmountName, field: string, unit = 1): number | undefined => {
    const amount = aim[name];
    if (typeof amount === "number") return tidy(amount / unit);
    if (amount === null && name !== aim.kind) return undefined;
    throw new Problem("Type a number.", field);
  };
  const unit = aim.class === undefined ? 1 : 100;
  try {
    const goal =
      aim.kind === "rate"
        ? { rate: read("rate", "target.rate", 100), cutoff: read("cutoff", "target.cutoff", unit) }
        : { shift: read("shift", "target.shift", unit) };
    const caps = { maxRows: read("maxRows", "maxRows"), maxChanges: read("maxChanges", "maxChanges") };
    return { target: { class: aim.class, ...goal }, constraints, ...caps, rows };
  } catch (error) {
    return Problem.of(error);
  }
}

interface Props {
  aim: Aim;
  classes?: readonly string[];
  problem?: Problem;
  onChange(aim: Aim): void;
}

export function AimFields({ aim, classes, problem, onChange }: Props): VNode {
  const unit = classes && "%";
  const amountField = (
    name: AmountName,
    field: string,
    label: string,
    placeholder: string,
    unit?: string,
  ): VNode => {
    const set = (amount: Amount): void => onChange({ ...aim, [name]: amount });
    return (
      <Field key={name} label={label} fault={problem?.at(field)}>
        {(control) => (
          <>
            {name === "rate" && <Slider value={aim.rate} min={0} max={100} step={1} onChange={set} />}
            <AmountInput
              {...control}
              value={aim[name]}
              placeholder={placeholder}
              unit={unit}
              signed={name === "shift" || (name === "cutoff" && !classes)}
              onChange={set}
            />
          </>
        )}
      </Field>
    );
  };
  return (
    <>
      <Group title="Target">
        {classes && (
          <Field label="Class" fault={problem?.at("target.class")}>
            {(control) => (
              <Select
                {...control}
                value={aim.class}
                options={classes.map((name) => [name, name])}
                onChange={(name) => onChange({ ...aim, class: name })}
              />
            )}
          </Field>
        )}
        <Field label="Aim">
          {(control) => (
            <Select<Aim["kind"]>
              {...control}
              value={aim.kind}
              options={[
                ["rate", "approve a share"],
                ["shift", "shift every score"],
              ]}
              onChange={(kind) => onChange({ ...aim, kind })}
            />
          )}
        </Field>
        {aim.kind === "rate"
          ? [
              amountField("rate", "target.rate", "Share approved", "", "%"),
              amountField("cutoff", "target.cutoff", "Approved from", classes ? "50" : "", unit),
            ]
          : amountField("shift", "target.shift", "Shift by", "", classes && "pts")}
      </Group>
      <Group title="Change at most">
        {amountField("maxRows", "maxRows", "People", "any")}
        {amountField("maxChanges", "maxChanges", "Features each", "any")}
      </Group>
    </>
  );
}
