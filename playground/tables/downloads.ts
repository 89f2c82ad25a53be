// Answers as files, with the columns that the command line gives them.

import { EDGE_LIMITS } from "../../functions/limits.ts";
import type { BatchAnswer, BatchResult } from "../../src/engine/batch.ts";
import type { Feature } from "../../src/index.ts";
import { csvFile, csvLine } from "../../src/terminal/csv.ts";
import { answerLines, errorLine, headerLine } from "../../src/terminal/sheet-lines.ts";
import type { Sheet } from "../../src/terminal/view.ts";
import { count } from "../format.ts";
import { inOrder, type Model, pathOf, sizeOf } from "../service/model.ts";
import { Problem } from "../service/problem.ts";
import type { Call } from "../service/service.ts";
import type { Rows } from "./own-table.ts";

/** Few enough that progress shows, and that a batch is seldom heavy work. */
const BATCH_ROWS = 200;

export interface Download {
  label: string;
  file: string;
  make(call: Call): string | Promise<string>;
}

/** A question that can be put of each row of a table. */
export interface Question<Answer> {
  model: Model;
  operation: string;
  /** The request, without an instance. */
  request: object;
  features: readonly Feature[];
  sheet: Sheet<Answer>;
  /** What the answers are called, such as "plans". */
  noun: string;
}

/** The answer on show, and where there are rows, the same question's answers for them all. */
export function sheetDownloads<Answer>(question: Question<Answer>, answer: Answer, rows?: Rows): Download[] {
  const { sheet, noun } = question;
  const one: Download = {
    label: "This person, as CSV",
    file: `${noun}.csv`,
    make: () => csvFile([sheet.header, ...sheet.records(answer)].map(csvLine).join("")),
  };
  if (!rows) return [one];
  const all: Download = {
    label: `All ${count(rows.instances.length, "row")}, as CSV`,
    file: `${rows.stem}-${noun}.csv`,
    make: async (call) => sheetOf(sheet, rows, await askEach(question, rows, call)),
  };
  return [one, all];
}

export function save(file: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: file }).click();
  // Some browsers read the blob only once the reader has said where to put it.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** A batch that is too long, or more work than the service does at once, is halved. */
async function askEach<Answer>(
  { model, operation, request, features }: Question<Answer>,
  { instances }: Rows,
  call: Call,
): Promise<BatchResult<Answer>[]> {
  const results: BatchResult<Answer>[] = [];
  const slot = `${model.name} ${operation} of each row`;
  for (let size = BATCH_ROWS; results.length < instances.length; ) {
    call.onWait?.({ reason: "rows", progress: results.length / instances.length });
    const body = {
      ...request,
      rows: inOrder(features, instances.slice(results.length, results.length + size)),
    };
    const reply =
      size > 1 && sizeOf(body) > EDGE_LIMITS.request.bytes
        ? undefined
        : await model.service
            .call<BatchAnswer<Answer>>(pathOf(model, operation), { ...call, body, slot })
            .catch((error) => {
              if (size === 1 || Problem.of(error).code !== "limit-exceeded") throw error;
            });
    if (reply) results.push(...reply.answer.results);
    else size = Math.ceil(size / 2);
  }
  return results;
}

function sheetOf<Answer>(sheet: Sheet<Answer>, { labels }: Rows, results: BatchResult<Answer>[]): string {
  const lines = results.map((result, row) =>
    "answer" in result
      ? answerLines(labels.cells(row), sheet, result.answer)
      : errorLine(labels.cells(row), sheet, result.error.detail),
  );
  return csvFile(headerLine(labels.header, sheet) + lines.join(""));
}
