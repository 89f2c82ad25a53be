import { tidy } from "../format.ts";
import { type Amount, inUnit, type Quantity } from "../typed.ts";
import { Problem } from "./problem.ts";
import { LABELS, type Labelled } from "./wording.ts";

/**
 * A box's number for a field of a request, as a share if it was in per cent, and nothing if the box is empty. What the
 * service would refuse is refused here, by the box's own name and in its own unit.
 */
export function fieldValue(field: Labelled, amount: Amount, quantity: Quantity = {}): number | undefined {
  if (amount === null) return undefined;
  const { least = -Infinity, most = Infinity, isWhole, unit } = quantity;
  if (
    typeof amount === "number" &&
    least <= amount &&
    amount <= most &&
    (!isWhole || Number.isInteger(amount))
  )
    return unit ? tidy(amount / 100) : amount;
  const floor = least > -Infinity ? ` of ${inUnit(least, unit)} or more` : "";
  const range = most < Infinity ? ` from ${inUnit(least, unit)} to ${inUnit(most, unit)}` : floor;
  throw new Problem(`“${LABELS[field]}” must be a ${isWhole ? "whole " : ""}number${range}.`, field);
}

/** For a box that may not be empty. */
export function requiredValue(field: Labelled, amount: Amount, quantity?: Quantity): number | undefined {
  return fieldValue(field, amount ?? "", quantity);
}
