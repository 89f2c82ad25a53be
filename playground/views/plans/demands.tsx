// What a plan must do besides meeting the target.
import type { VNode } from "preact";
import type { Description, RecourseRequest } from "../../../src/index.ts";
import { type Amount, AmountInput, Slider } from "../../components/controls.tsx";
import { Field } from "../../components/field.tsx";
import { round, tidy } from "../../format.ts";
import { Problem } from "../../service/problem.ts";

type Name = "robustness" | "minRefitShare" | "minTypicality";

/** As they are typed. Empty, or 0, is no demand. */
export type Amounts = Partial<Record<Name, Amount>>;

interface Demand {
  /** Its field in the request. */
  name: Name;
  label: string;
  hint: string;
  unit?: "%";
  /** The most that may be typed, and the slider's end and step. */
  most: number;
  slider: [end: number, step: number];
  /** From the amount, as a share if it was in per cent. */
  fields(amount: number): Pick<RecourseRequest, Name>;
}

const LOSS_SHARE: Demand = {
  name: "robustness",
  label: "Survive retraining",
  hint: "every model with this much more loss",
  unit: "%",
  most: Infinity,
  slider: [5, 0.1],
  fields: (lossShare) => ({ robustness: { lossShare } }),
};

const REFIT_SHARE: Demand = {
  name: "minRefitShare",
  label: "Hold in refits",
  hint: "at least this share of them",
  unit: "%",
  most: 99.9,
  slider: [99, 1],
  fields: (minRefitShare) => ({ minRefitShare }),
};

const TYPICALITY: Demand = {
  name: "minTypicality",
  label: "Be typical",
  hint: "more so than this share of people",
  unit: "%",
  most: 100,
  slider: [90, 1],
  fields: (minTypicality) => ({ minTypicality }),
};

/** For a bundle that does not know its loss. Ten standard errors of a refit are an extra loss of 50 / rows. */
function extraLoss(rows: number): Demand {
  const step = 10 ** Math.round(Math.log10(1 / rows));
  return {
    ...LOSS_SHARE,
    unit: undefined,
    slider: [round(50 / rows), step],
    fields: (epsilon) => ({ robustness: { epsilon } }),
  };
}

export function demandsOf({ robustness, uncertainty, autoencoder }: Description): Demand[] {
  return [
    robustness && (robustness.loss === undefined ? extraLoss(robustness.rows) : LOSS_SHARE),
    uncertainty && REFIT_SHARE,
    autoencoder?.judgesPlans ? TYPICALITY : undefined,
  ].flatMap((demand) => demand ?? []);
}

export function demandFields(
  demands: readonly Demand[],
  amounts: Amounts,
): Pick<RecourseRequest, Name> | Problem {
  const fields = {};
  for (const demand of demands) {
    const { name, label, unit, most } = demand;
    const amount = amounts[name];
    if (!amount) continue;
    if (typeof amount === "string" || amount < 0 || amount > most) {
      const range = most < Infinity ? `from 0 to ${most}` : "of 0 or more";
      return new Problem(`“${label}” must be a number ${range}, or empty.`, name);
    }
    Object.assign(fields, demand.fields(unit ? tidy(amount / 100) : amount));
  }
  return fields;
}

export function hasDemands({ robustness, minRefitShare, minTypicality }: RecourseRequest): boolean {
  return (robustness ?? minRefitShare ?? minTypicality) !== undefined;
}

interface Props {
  demands: readonly Demand[];
  amounts: Amounts;
  problem?: Problem;
  onChange(amounts: Amounts): void;
}

export function DemandBar({ demands, amounts, problem, onChange }: Props): VNode | null {
  if (demands.length === 0) return null;
  return (
    <fieldset class="demands" aria-label="Demands on a plan">
      {demands.map(({ name, label, hint, unit, slider: [end, step] }) => {
        const value = amounts[name] ?? null;
        const set = (amount: Amount): void => onChange({ ...amounts, [name]: amount });
        return (
          <Field key={name} label={label} hint={hint} fault={problem?.at(name)}>
            {(control) => (
              <>
                <Slider value={value} min={0} max={end} step={step} onChange={(to) => set(to || null)} />
                <AmountInput
                  {...control}
                  value={value}
                  placeholder="off"
                  stride={step}
                  unit={unit}
                  onChange={set}
                />
              </>
            )}
          </Field>
        );
      })}
    </fieldset>
  );
}
