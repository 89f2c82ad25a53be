import type { ComponentChildren, VNode } from "preact";
import { useId, useMemo } from "preact/hooks";
import type { Description, Feature } from "../../src/index.ts";
import { doubtAbout } from "../features.ts";
import { count } from "../format.ts";
import type { Problem } from "../service/problem.ts";
import type { OwnTable, Rows } from "../tables/own-table.ts";
import { NO_SOURCE, openFile, type SourceState } from "../tables/source.ts";
import { Select } from "./controls.tsx";
import { Field } from "./field.tsx";

interface Props {
  state: SourceState;
  /** What stands in while there is no table, as a sentence. */
  standing?: string;
  placeholder?: string;
  fault?: string;
  warnings?: readonly string[];
  children?: ComponentChildren;
}

/** A table to paste or open. */
export function TableField({
  state,
  standing,
  placeholder,
  fault = state.problem?.message,
  warnings = [],
  children,
}: Props): VNode {
  const id = useId();
  const { source, setSource, table } = state;
  const isEmpty = source.text === "" && source.file === undefined;
  async function open(input: HTMLInputElement): Promise<void> {
    const [file] = input.files ?? [];
    if (file) setSource(await openFile(file));
    input.value = "";
  }
  return (
    <div class="rows">
      <label for={id}>
        {source.file === undefined
          ? `${isEmpty && standing ? `${standing} ` : ""}Paste a table, with a header.`
          : `From ${source.file}. Or paste a table.`}
      </label>
      <textarea
        id={id}
        rows={3}
        wrap="off"
        spellcheck={false}
        placeholder={placeholder}
        aria-invalid={Boolean(fault)}
        aria-describedby={`${id}-notes`}
        value={source.file === undefined ? (source.text ?? "") : ""}
        onInput={(event) => setSource({ text: event.currentTarget.value })}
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
        {!isEmpty && (
          <button type="button" class="button quiet" onClick={() => setSource(NO_SOURCE)}>
            {standing ? "Back to the samples" : "Clear"}
          </button>
        )}
      </div>
      <div id={`${id}-notes`}>
        {fault && <p class="fault">{fault}</p>}
        {[...(table?.warnings ?? []), ...warnings].map((warning) => (
          <p key={warning} class="caution">
            {warning}
          </p>
        ))}
      </div>
      {children}
    </div>
  );
}

/** Chooses the column that names the rows, on the page and in downloads. */
export function IdField({
  state,
  names,
  id,
}: {
  state: SourceState;
  names: readonly string[];
  id?: string;
}): VNode {
  return (
    <Field label="Id column">
      {(control) => (
        <Select
          {...control}
          value={id ?? null}
          options={[[null, "(none)"], ...names.map((name): [string, string] => [name, name])]}
          onChange={(id) => state.setSource({ ...state.source, id })}
        />
      )}
    </Field>
  );
}

interface OwnProps extends Pick<Description, "samples"> {
  own: OwnTable;
  features: readonly Feature[];
  /** The service's, which may be about one of the rows. */
  problem?: Problem;
}

/** A table of people for the model. */
export function OwnTableField({ own, features, samples, problem }: OwnProps): VNode {
  const { rows, spare = [], id } = own;
  const warnings = useMemo(() => rows && doubtsAbout(rows, features, samples), [rows, features, samples]);
  const row = /^rows\.(\d+)/.exec(problem?.field ?? "")?.[1];
  const isInTable = rows && row !== undefined && Number(row) < rows.instances.length;
  return (
    <TableField
      state={own}
      standing={samples && `These are the bundle's ${count(samples.length, "sample")}.`}
      placeholder={features.map(({ name }) => name).join(",")}
      fault={isInTable ? `${rows.name(Number(row))}: ${problem?.message}` : problem?.at("rows")}
      warnings={warnings}
    >
      {spare.length > 0 && <IdField state={own} names={spare} id={id} />}
    </TableField>
  );
}

/** One for each feature that has doubtful values, about the first of them. */
function doubtsAbout(
  { instances, name }: Rows,
  features: readonly Feature[],
  samples: OwnProps["samples"],
): string[] {
  return features.flatMap((feature) => {
    const doubts = instances.map((instance) => doubtAbout(feature, instance[feature.name], samples));
    const [first, total] = [doubts.findIndex(Boolean), doubts.filter(Boolean).length];
    const more = total > 1 ? ` and ${count(total - 1, "more row")}` : "";
    return total > 0 ? `${name(first)}${more}, ${feature.name}: ${doubts[first]}` : [];
  });
}
