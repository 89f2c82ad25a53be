import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { FeatureSummary } from "../../../src/capabilities/population/answer.ts";
import type { Labels } from "../../../src/capabilities/population/cli/result.ts";
import { count, exact, rounded } from "../../format.ts";
import { outputFormat, type Planned } from "./overview.tsx";

const [FIRST_ROWS, MORE_ROWS] = [8, 100];

export function ByFeature({ answer: { byFeature, plans } }: Pick<Planned, "answer">): VNode {
  return (
    <section class="card sheet">
      <h3>What changes</h3>
      {byFeature.map((summary) => (
        <div key={summary.feature} class="tally">
          <div>
            <span class="feature">{summary.feature}</span>
            <small>{manner(summary)}</small>
          </div>
          <div class="track">
            <span class="fill" style={{ width: `${(100 * summary.rows) / plans.length}%` }} />
          </div>
          <span>{count(summary.rows, "person", "people")}</span>
        </div>
      ))}
    </section>
  );
}

function manner({ rows, raised = 0, meanChange = 0, switches }: FeatureSummary): string {
  if (switches) return `to ${[...new Set(switches.map(({ to }) => exact(to)))].join(" or ")}`;
  if (raised > 0 && raised < rows) return `${exact(raised)} up, ${exact(rows - raised)} down`;
  return `${raised > 0 ? "up" : "down"} by ${rounded(Math.abs(meanChange))} on average`;
}

export function ByPerson({
  target,
  answer: { plans, costs, outputs },
  labels,
}: Planned & { labels: Labels }): VNode {
  const [most, setMost] = useState(FIRST_ROWS);
  const format = (row: number, side: "before" | "after"): string =>
    outputFormat(target, outputs.before[row], outputs.after[row])(outputs[side][row]);
  const shown = plans.toSorted((a, b) => costs[b.row] - costs[a.row]).slice(0, most);
  return (
    <section class="card sheet">
      <h3>Who changes, costliest first</h3>
      <table class="people">
        <thead>
          <tr>
            {[
              labels.header.join(" · ").replace(/^./, (first) => first.toUpperCase()),
              "Plan",
              "Before",
              "After",
              "Cost",
            ].map((title) => (
              <th key={title} scope="col">
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {shown.map(({ row, sentence }) => (
            <tr key={row}>
              <td class="muted">{labels.cells(row).join(" · ")}</td>
              <td class="text">{sentence}</td>
              <td class="before">{format(row, "before")}</td>
              <td class="after">{format(row, "after")}</td>
              <td>{rounded(costs[row])}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {plans.length > most && (
        <button type="button" class="button" onClick={() => setMost(most + MORE_ROWS)}>
          Show {Math.min(MORE_ROWS, plans.length - most)} more
        </button>
      )}
    </section>
  );
}
