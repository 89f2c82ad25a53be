// Holds the packed model to what the user's own model made of the table. That finds any way of feeding it that its
// file does not tell of.
import { ElsewiseError, list } from "../../core/errors.ts";
import { count } from "../../core/figures.ts";
import type { Checked } from "../../kernel/layout.ts";
import type { Column } from "../../table/column.ts";
import type { Rows } from "../../table/rows.ts";
import type { Table } from "../../table/table.ts";
import { type Inquiry, likeliestCause } from "./causes.ts";
import { readOwnPredictions } from "./own-predictions.ts";
import { createScorer, type Scored } from "./sample.ts";

const ROWS_SHOWN = 3;
/** The most rows of each kind, those that differ and those that agree, that the cause is sought in. */
const ROWS_STUDIED = 2000;

export async function checkPredictions(
  columns: readonly Column[],
  rows: Rows,
  subject: Pick<Inquiry, "fed" | "refeed"> & { table: Table },
): Promise<Checked> {
  const { table, fed } = subject;
  const own = readOwnPredictions(table, columns, fed.classes);
  const score = await createScorer(fed.model, rows);
  const [wrong, right]: Scored[][] = [[], []];
  let [compared, differing] = [0, 0];
  for (let row = 0; row < rows.count; row++) {
    if (!own.has(row)) continue;
    const scored = score(row);
    const kind = own.agrees(scored) ? right : wrong;
    compared++;
    if (kind === wrong) differing++;
    if (kind.length < ROWS_STUDIED) kind.push(scored);
  }
  const names = list(columns.map(({ name }) => name));
  if (compared === 0)
    throw refusal(`No row of the table has a prediction in ${names}. Fill it with the model's own.`);
  if (differing === 0) return { rows: compared, against: own.kind };

  const examples = wrong.slice(0, ROWS_SHOWN).map((scored) => {
    const [theirs, ours] = own.show(scored);
    return `line ${table.line(scored.row)} has ${theirs} and gets ${ours}`;
  });
  const cause = await likeliestCause({ ...subject, own, rows, wrong, right });
  throw refusal(
    `The model, as it was read, differs from ${names} in ${differing.toLocaleString("en")} of ${count(compared, "row")}: ${examples.join("; ")}. ${cause}`,
  );
}

function refusal(message: string): ElsewiseError {
  return new ElsewiseError("invalid-table", "predictions", message);
}
