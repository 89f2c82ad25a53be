// Numbers as people type them: 1,000, 0,5, 1 200 €, 80%.
import { Form, readCell } from "../src/table/numeral.ts";
import { exact, tidy } from "./format.ts";

/** The content of a box for a number: nothing, a number, or else text that is not one. */
export type Amount = number | string | null;

/** What is known of the number that a box is for. */
export interface Quantity {
  least?: number;
  most?: number;
  isWhole?: boolean;
  unit?: "%" | "pts";
  /** It is in per cent, and seldom under 1, so 0.8 means 80. */
  takesFractions?: boolean;
}

export interface Typed {
  amount: Amount;
  /** How it was read, where it could have been read otherwise. */
  note?: string;
}

export const SHARE: Quantity = { least: 0, most: 100, unit: "%", takesFractions: true };

const PER_CENT = /\s*(%|％|pts?|points?)$/i;

export function typed(text: string, quantity: Quantity = {}): Typed {
  const hasSign = PER_CENT.test(text.trim());
  // A comma at the end is one whose digits are yet to be typed.
  const { form, amount: first } = readCell(
    text
      .trim()
      .replace(PER_CENT, "")
      .replace(/(\d),$/, "$1"),
  );
  if (form === Form.Missing) return { amount: null };
  if (form === Form.Text) return { amount: text };

  const isDoubtful = form === Form.DoubtfulPoint || form === Form.DoubtfulComma;
  const amount = isDoubtful ? likelier(first, form === Form.DoubtfulPoint ? "." : ",", quantity) : first;
  const { unit, takesFractions, most = Infinity } = quantity;
  if (hasSign && !unit) return noted(most <= 1 ? tidy(amount / 100) : amount);
  if (!hasSign && takesFractions && amount !== 0 && Math.abs(amount) < 1) {
    const scaled = tidy(100 * amount);
    return { amount: scaled, note: `Read as ${inUnit(scaled, unit)}. Or type ${inUnit(amount, unit)}` };
  }
  return isDoubtful ? noted(amount) : { amount };
}

export function inUnit(amount: number, unit?: Quantity["unit"]): string {
  return `${exact(amount)}${unit === "pts" ? " pts" : (unit ?? "")}`;
}

function noted(amount: number): Typed {
  return { amount, note: `Read as ${amount}` };
}

/** Whether 1.234 or 1,234 is about one or about a thousand: by what the box holds, or else by the browser's language. */
function likelier(
  decimal: number,
  mark: string,
  { least = -Infinity, most = Infinity, isWhole }: Quantity,
): number {
  const grouped = Math.round(1000 * decimal);
  if (isWhole && !Number.isInteger(decimal)) return grouped;
  const fitting = [decimal, grouped].filter((amount) => least <= amount && amount <= most);
  if (fitting.length === 1) return fitting[0];
  return isWhole || !(0.5).toLocaleString().includes(mark) ? grouped : decimal;
}
