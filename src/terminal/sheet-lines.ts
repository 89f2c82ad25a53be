// A table's answers as CSV, for the command line and the playground alike. `lead` says which row is which.
import { type Cell, csvLine } from "./csv.ts";
import type { Sheet } from "./view.ts";

export function headerLine(lead: readonly string[], { header }: Pick<Sheet<unknown>, "header">): string {
  return csvLine([...lead, ...header, "error"]);
}

export function answerLines<Answer>(lead: readonly Cell[], sheet: Sheet<Answer>, answer: Answer): string {
  return sheet
    .records(answer)
    .map((cells) => csvLine([...lead, ...cells, null]))
    .join("");
}

/** A row that is wrong has its error in the last column, and spoils no other. */
export function errorLine(
  lead: readonly Cell[],
  { header }: Pick<Sheet<unknown>, "header">,
  message: string,
): string {
  return csvLine([...lead, ...header.map(() => null), message]);
}
