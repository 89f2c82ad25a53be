import { ElsewiseError } from "../core/errors.ts";
import type { Instances } from "../table/instances.ts";
import type { Instance } from "../table/row-codec.ts";
import { limitGarbage } from "./garbage.ts";
import { Progress } from "./progress.ts";
import type { Outcome, Report } from "./report.ts";
import { BAD_INPUT, complain } from "./terminal.ts";

type Ask = (instance: Instance, line: number) => unknown;

/** Answers for every row of a table. A row that is wrong is reported with its line, and the rest go on. */
export async function answerRows(table: Instances, ask: Ask, reports: readonly Report[]): Promise<void> {
  const progress = new Progress("Answering");
  const onScreen = reports.some((report) => report.onScreen);
  try {
    for (let row = 0; row < table.count; row++) {
      limitGarbage(row);
      const outcome = answerRow(table, row, ask);
      if (outcome.error) {
        progress.clear();
        complain("error", `line ${table.line(row)}: ${outcome.error.message}`);
        process.exitCode = BAD_INPUT;
      }
      for (const report of reports) await report.add(row, outcome);
      if (!onScreen) progress.update(row + 1, table.count);
    }
  } finally {
    progress.clear();
  }
  for (const report of reports) await report.finish();
}

function answerRow(table: Instances, row: number, ask: Ask): Outcome {
  let instance: Instance | undefined;
  try {
    instance = table.instance(row);
    return { answer: ask(instance, table.line(row)) };
  } catch (error) {
    // A fault elsewhere in the request would be the same for every row, so it ends the run.
    if (error instanceof ElsewiseError && (!instance || /^(instance|rows|codes)\b/.test(error.field)))
      return { error };
    throw error;
  }
}
