import type { ComponentChildren, VNode } from "preact";
import { useMemo } from "preact/hooks";
import { scoreSheet } from "../../../src/capabilities/transport/cli/score-sheet.ts";
import type { Description } from "../../../src/index.ts";
import { Select } from "../../components/controls.tsx";
import { Field } from "../../components/field.tsx";
import { Group, Panel } from "../../components/panel.tsx";
import { Frame } from "../../components/results.tsx";
import { IdField, TableField } from "../../components/table-field.tsx";
import { compareTables } from "../../drift/compare.ts";
import { count } from "../../format.ts";
import { useKept } from "../../kept.ts";
import type { Model } from "../../service/model.ts";
import type { Call } from "../../service/service.ts";
import { useTask } from "../../service/use-task.ts";
import { idColumn, stemOf, useSource } from "../../tables/source.ts";
import { type Comparison, DriftStory } from "./drift.tsx";

const PAUSE_MS = 250;

/** As the command line's flags have them. */
type Use = "category" | "ignore";

const USES: [Use | undefined, string][] = [
  [undefined, "compare"],
  ["category", "as categories"],
  ["ignore", "leave out"],
];

/** How far one table has drifted from another, or from the bundle's samples. `children` make its toolbar. */
export function TwoTables({
  model: { description },
  children,
}: {
  model: Model;
  children?: ComponentChildren;
}): VNode {
  const recent = useSource("drift source", "source");
  const reference = useSource("drift target", "target");
  const [uses, setUses] = useKept<[name: string, use: Use][]>("drift columns", []);
  const samples = useMemo(() => samplesAsText(description), [description]);

  const { table } = recent;
  const names = table?.columns.map(({ name }) => name) ?? [];
  const id = useMemo(() => table && idColumn(recent.source, table, names), [table, recent.source]);
  const compared = names.filter((name) => name !== id);
  const chosenFor = (name: string): Use | undefined => uses.find(([own]) => own === name)?.[1];
  const [source, target] = [recent.source.text, reference.table ? reference.source.text : samples];
  const problem = recent.problem ?? reference.problem;

  async function compare(call: Call): Promise<Comparison | undefined> {
    if (problem) throw problem;
    if (!table || !source || !target) return undefined;
    const [category, ignore] = ["category", "ignore"].map((use) =>
      compared.filter((name) => chosenFor(name) === use),
    );
    const kept = table.columns.filter(({ name }) => name === id);
    const findings = await compareTables(
      { source, target, category, ignore, keep: kept.map(({ name }) => name) },
      call,
    );
    return { ...findings, labels: { table, kept } };
  }
  const task = useTask(compare, [source, target, problem, id, uses.join()], PAUSE_MS);

  return (
    <div class="split">
      <Panel title="Two tables" invitation="Choose the tables">
        <Group title="New table">
          <TableField state={recent}>{table && <IdField state={recent} names={names} id={id} />}</TableField>
        </Group>
        <Group title="Reference">
          <TableField
            state={reference}
            standing={
              description.samples && `These are the bundle's ${count(description.samples.length, "sample")}.`
            }
          />
        </Group>
        {table && (
          <Group title="Columns">
            {compared.map((name) => (
              <Field key={name} label={name}>
                {(control) => (
                  <Select
                    {...control}
                    value={chosenFor(name)}
                    options={USES}
                    onChange={(use) => {
                      const others = uses.filter(([own]) => own !== name);
                      setUses(use ? [...others, [name, use]] : others);
                    }}
                  />
                )}
              </Field>
            ))}
          </Group>
        )}
      </Panel>
      <Frame
        task={task}
        toolbar={children && <div class="toolbar">{children}</div>}
        invitation="Open a new table, such as this month's, to see how far it has drifted from a reference, such as the training data. Neither leaves this browser."
        downloads={({ drift, labels }) => [
          {
            label: "Each row's score, as CSV",
            file: `${stemOf(recent.source)}-drift.csv`,
            make: () => scoreSheet(drift, labels),
          },
        ]}
      >
        {(comparison) => <DriftStory {...comparison} />}
      </Frame>
    </div>
  );
}

/** As JSON Lines. */
function samplesAsText({ samples }: Description): string | undefined {
  return samples?.map((sample) => JSON.stringify(sample)).join("\n");
}
