import type { VNode } from "preact";
import type { ColumnDrift, Drift } from "../../../src/capabilities/transport/cli/drift.ts";
import type { Labels } from "../../../src/capabilities/transport/cli/score-sheet.ts";
import { Figures } from "../../components/figures.tsx";
import { Headline } from "../../components/headline.tsx";
import { Verdict } from "../../components/verdict.tsx";
import type { Findings } from "../../drift/thread.ts";
import { apart, count, exact, percent, rounded } from "../../format.ts";

const MOST_ROWS = 10;

export interface Comparison extends Findings {
  labels: Labels;
}

export function DriftStory({ drift, warnings, labels }: Comparison): VNode {
  const { distance, chance = 0, splits, columns } = drift;
  const hasDrifted = distance > chance;
  const format = apart("value", distance, [chance]);
  const figures = `The distance is ${format(distance)}, and was at most ${format(chance)} in ${count(splits, "random split")} of the same rows.`;
  const [first] = columns;
  return (
    <>
      <div class="card hero">
        <Headline lead={hasDrifted ? "The new table has drifted." : "No drift was found."}>
          {hasDrifted && (
            <>
              <bdi class="before">{first.name}</bdi> moved most.
            </>
          )}
        </Headline>
        <Verdict
          tone={hasDrifted ? "doubt" : "note"}
          title={hasDrifted ? "More than chance." : "Within chance."}
        >
          {figures}
        </Verdict>
      </div>
      <section class="card sheet">
        <h3>The columns, those that drift most first</h3>
        <div class="scroll">
          <Figures
            columns={["Column", "", "New", "Reference", "Distance", "By chance"]}
            rows={columns.map(cellsOf)}
          />
        </div>
        {warnings.map((warning) => (
          <p key={warning} class="caution">
            {warning}
          </p>
        ))}
      </section>
      {distance > 0 && <FarRows drift={drift} labels={labels} />}
    </>
  );
}

function cellsOf({ name, category, source, target, distance, chance = 0 }: ColumnDrift): (string | VNode)[] {
  const figures = [source, target].map(({ mean, share, missing }) => {
    if (share !== undefined) return percent(share);
    return mean === undefined
      ? "missing"
      : rounded(mean) + (missing > 0 ? ` (${percent(missing)} missing)` : "");
  });
  return [
    name,
    <small key="measure">{category === undefined ? "mean" : `share of ${exact(category)}`}</small>,
    ...figures,
    <span key="distance" class={distance > chance ? "before" : undefined}>
      {rounded(distance)}
    </span>,
    rounded(chance),
  ];
}

function FarRows({
  drift: { distance, rowScores },
  labels: { table, kept },
}: {
  drift: Drift;
  labels: Labels;
}): VNode {
  const top = [...rowScores.keys()].sort((a, b) => rowScores[b] - rowScores[a]).slice(0, MOST_ROWS);
  return (
    <section class="card sheet">
      <h3>The new rows that drift most</h3>
      <Figures
        columns={["Line", ...kept.map(({ name }) => name), "Score", "Share"]}
        rows={top.map((row) => [
          table.line(row),
          ...kept.map((column) => column.text(row)),
          rounded(rowScores[row]),
          percent(rowScores[row] / distance),
        ])}
      />
    </section>
  );
}
