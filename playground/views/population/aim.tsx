import type { VNode } from "preact";
import type { PopulationRequest } from "../../../src/index.ts";
import { AmountInput, Select, Slider } from "../../components/controls.tsx";
import { Field } from "../../components/field.tsx";
import { Group } from "../../components/panel.tsx";
import { round } from "../../format.ts";
import { openingClass, openingValue } from "../../opening.ts";
import { fieldValue, requiredValue } from "../../service/amounts.ts";
import type { Model } from "../../service/model.ts";
import type { Problem } from "../../service/problem.ts";
import { LABELS, type Labelled } from "../../service/wording.ts";
import { type Amount, type Quantity, SHARE } from "../../typed.ts";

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

/** A box's field of the request, and what it takes. */
type Box = [field: Labelled, quantity: Quantity];

const COUNT: Quantity = { least: 0, isWhole: true };

function boxesOf(aim: Aim): Record<AmountName, Box> {
  const isShare = aim.class !== undefined;
  return {
    rate: ["target.rate", SHARE],
    cutoff: ["target.cutoff", isShare ? SHARE : {}],
    shift: ["target.shift", isShare ? { ...SHARE, least: -100, unit: "pts" } : {}],
    maxRows: ["maxRows", COUNT],
    maxChanges: ["maxChanges", COUNT],
  };
}

/** Approves about half of those who are now refused. */
export function openingAim(model: Model): Aim {
  const wanted = openingClass(model.description);
  const caps = { maxRows: null, maxChanges: null };
  if (wanted === undefined) {
    const cutoff = openingValue(model.people);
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

export function aimFields(aim: Aim): Pick<PopulationRequest, "target" | "maxRows" | "maxChanges"> {
  const read = (name: AmountName, isRequired = false): number | undefined => {
    const [field, quantity] = boxesOf(aim)[name];
    return (isRequired ? requiredValue : fieldValue)(field, aim[name], quantity);
  };
  const goal =
    aim.kind === "rate"
      ? { rate: read("rate", true), cutoff: read("cutoff", aim.class === undefined) }
      : { shift: read("shift", true) };
  return { target: { class: aim.class, ...goal }, maxRows: read("maxRows"), maxChanges: read("maxChanges") };
}

interface Props {
  aim: Aim;
  classes?: readonly string[];
  problem?: Problem;
  onChange(aim: Aim): void;
}

export function AimFields({ aim, classes, problem, onChange }: Props): VNode {
  const amountField = (name: AmountName, placeholder = ""): VNode => {
    const [field, quantity] = boxesOf(aim)[name];
    const set = (amount: Amount): void => onChange({ ...aim, [name]: amount });
    return (
      <Field key={name} label={LABELS[field]} fault={problem?.at(field)}>
        {(control) => (
          <>
            {name === "rate" && <Slider value={aim.rate} min={0} max={100} step={1} onChange={set} />}
            <AmountInput
              {...control}
              value={aim[name]}
              placeholder={placeholder}
              quantity={quantity}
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
          ? [amountField("rate"), amountField("cutoff", classes && "50")]
          : amountField("shift")}
      </Group>
      <Group title="Change at most">
        {amountField("maxRows", "any")}
        {amountField("maxChanges", "any")}
      </Group>
    </>
  );
}
