// What a plan must do besides meeting the target.
import type { VNode } from "preact";
import type { Description, RecourseRequest } from "../../../src/index.ts";
import { AmountInput, Slider } from "../../components/controls.tsx";
import { Field } from "../../components/field.tsx";
import { round } from "../../format.ts";
import { fieldValue } from "../../service/amounts.ts";
import type { Problem } from "../../service/problem.ts";
import { LABELS } from "../../service/wording.ts";
import { type Amount, type Quantity, SHARE } from "../../typed.ts";

type Name = "robustness" | "minRefitShare" | "minTypicality";

/** As they are typed. Empty, or 0, is no demand. */
export type Amounts = Partial<Record<Name, Amount>>;

interface Demand {
  /** Its field in the request. */
  name: Name;
  hint: string;
  quantity: Quantity;
  slider: [end: number, step: number];
  /** From the amount, as a share if it was in per cent. */
  fields(amount: number): Pick<RecourseRequest, Name>;
}

const LOSS_SHARE: Demand = {
  name: "robustness",
  hint: "every model with this much more loss",
  quantity: { least: 0, unit: "%" },
  slider: [5, 0.1],
  fields: (lossShare) => ({ robustness: { lossShare } }),
};

const REFIT_SHARE: Demand = {
  name: "minRefitShare",
  hint: "at least this share of them",
  quantity: { ...SHARE, least: 50, most: 99.9 },
  slider: [99, 1],
  fields: (minRefitShare) => ({ minRefitShare }),
};

const TYPICALITY: Demand = {
  name: "minTypicality",
  hint: "more so than this share of people",
  quantity: SHARE,
  slider: [90, 1],
  fields: (minTypicality) => ({ minTypicality }),
};

/** For a bundle that does not know its loss. Ten standard errors of a refit are an extra loss of 50 / rows. */
function extraLoss(rows: number): Demand {
  const step = 10 ** Math.round(Math.log10(1 / rows));
  return {
    ...LOSS_SHARE,
    quantity: { least: 0 },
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

export function demandFields(demands: readonly Demand[], amounts: Amounts): Pick<RecourseRequest, Name> {
  const asked = demands.map(({ name, quantity, fields }) => {
    const amount = fieldValue(name, amounts[name] || null, quantity);
    return amount && fields(amount);
  });
  return Object.assign({}, ...asked);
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
      {demands.map(({ name, hint, quantity, slider: [end, step] }) => {
        const value = amounts[name] ?? null;
        const set = (amount: Amount): void => onChange({ ...amounts, [name]: amount });
        return (
          <Field key={name} label={LABELS[name]} hint={hint} fault={problem?.at(name)}>
            {(control) => (
              <>
                <Slider
                  value={value}
                  min={0}
                  max={end}
                  step={step}
                  onChange={(to) => set(to > 0 && to >= (quantity.least ?? 0) ? to : null)}
                />
                <AmountInput
                  {...control}
                  value={value}
                  placeholder="off"
                  stride={step}
                  quantity={quantity}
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
