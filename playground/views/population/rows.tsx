import type { VNode } from "preact";
import { useId } from "preact/hooks";
import type { Description, Instance } from "../../../src/index.ts";
import { readInstances } from "../../../src/table/instances.ts";
import { readTable } from "../../../src/table/read-table.ts";
import { Group } from "../../components/panel.tsx";
import { count } from "../../format.ts";
import { Problem } from "../../service/problem.ts";

/** Pasted text or an opened file. With no text, the rows are the bundle's samples. */
export type Source = string | { name: string; bytes: ArrayBuffer };

export interface Rows {
  instances: Instance[];
  warnings: readonly string[];
  line?(row: number): number;
}

export const NO_ROWS = new Problem(
  "This bundle publishes no sample rows. Paste or open a table of people to plan for.",
  "source",
);

/** Reads a table as the command line would. */
export function readRows(source: Source, { features, samples = [] }: Description): Rows | Problem {
  try {
    if (source === "") return samples.length > 0 ? { instances: samples, warnings: [] } : NO_ROWS;
    const table = readTable(typeof source === "string" ? source : source.bytes);
    const { count, instance, line } = readInstances(table, features);
    if (count === 0) return new Problem("The table has no rows under its header.", "rows");
    return {
      instances: Array.from({ length: count }, (_, row) => instance(row)),
      warnings: table.warnings,
      line,
    };
  } catch (error) {
    return new Problem(Problem.of(error).message, "rows");
  }
}

interface Props {
  source: Source;
  rows: Rows | Problem;
  description: Description;
  problem?: Problem;
  onChange(source: Source): void;
}

export function RowsFields({
  source,
  rows,
  description: { features, samples },
  problem,
  onChange,
}: Props): VNode {
  const id = useId();
  const fault = problem?.at("rows") && placeOf(problem, rows) + problem.message;
  async function open(input: HTMLInputElement): Promise<void> {
    const [file] = input.files ?? [];
    if (file) onChange({ name: file.name, bytes: await file.arrayBuffer() });
    input.value = "";
  }
  const standing = samples ? `These are the bundle's ${count(samples.length, "sample")}. ` : "";
  return (
    <Group title="Rows">
      <div class="rows">
        <label for={id}>
          {typeof source === "string"
            ? `${source ? "" : standing}Paste a table, with a header.`
            : `From ${source.name}. Or paste a table.`}
        </label>
        <textarea
          id={id}
          rows={4}
          wrap="off"
          spellcheck={false}
          placeholder={features.map(({ name }) => name).join(",")}
          aria-invalid={Boolean(fault)}
          aria-describedby={`${id}-notes`}
          value={typeof source === "string" ? source : ""}
          onInput={(event) => onChange(event.currentTarget.value)}
        />
        <div class="actions">
          <label class="button">
            Open a file
            <input
              type="file"
              accept=".csv,.tsv,.txt,.jsonl,.ndjson"
              onChange={(event) => open(event.currentTarget)}
            />
          </label>
          {source !== "" && (
            <button type="button" class="button quiet" onClick={() => onChange("")}>
              {samples ? "Back to the samples" : "Clear"}
            </button>
          )}
        </div>
        <div id={`${id}-notes`}>
          {fault && <p class="fault">{fault}</p>}
          {!(rows instanceof Problem) && rows.warnings.map((warning) => <p key={warning}>{warning}</p>)}
        </div>
      </div>
    </Group>
  );
}

/** The service counts rows from 0, and a person looks for a line of their file. */
function placeOf({ field }: Problem, rows: Rows | Problem): string {
  const row = /^rows\.(\d+)/.exec(field)?.[1];
  return row !== undefined && !(rows instanceof Problem) && rows.line
    ? `Line ${rows.line(Number(row))}: `
    : "";
}
