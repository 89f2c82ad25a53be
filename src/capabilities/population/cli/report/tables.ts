import { scaleLinear } from "d3-scale";
import { html } from "hono/html";
import { count, rounded } from "../../../../core/figures.ts";
import { printable, value } from "../../../../core/printable.ts";
import type { RowPlan } from "../../answer.ts";
import { costliestFirst, manner, type Result } from "../result.ts";
import type { Markup } from "./markup.ts";
import { outputRange } from "./plots.ts";

/** The rows in view, and the most that the report holds: a browser is slow with many more. */
const OPEN_ROWS = 20;
const MOST_ROWS = 2000;

export function featureTable({ answer: { byFeature } }: Result): Markup {
  const rows = byFeature.map((summary) => {
    const width = ((100 * summary.rows) / byFeature[0].rows).toFixed(1);
    return html`<tr><th scope="row">${printable(summary.feature)}</th><td class="number">${summary.rows.toLocaleString("en")}</td>
<td class="bar"><svg aria-hidden="true"><rect width="${width}%" height="100%" rx="3"/></svg></td><td>${manner(summary)}</td></tr>`;
  });
  return table(html`<th>Feature</th><th class="number">Rows</th><th></th><th>How</th>`, rows);
}

export function planTable(result: Result): Markup {
  const { answer, labels } = result;
  const header = html`${labels.header.map((name) => html`<th>${printable(name)}</th>`)}<th>Changes</th>
<th class="number">Before</th><th></th><th class="number">After</th><th class="number">Cost</th>`;
  const rows = costliestFirst(answer).slice(0, MOST_ROWS).map(planRow(result));
  if (rows.length <= OPEN_ROWS) return table(header, rows);
  const omitted = answer.plans.length - rows.length;
  return html`${table(header, rows.slice(0, OPEN_ROWS))}
<details><summary>${count(rows.length - OPEN_ROWS, "more row")}</summary>${table(header, rows.slice(OPEN_ROWS))}</details>
${omitted > 0 && html`<p>The report leaves out the ${count(omitted, "cheapest plan")}. <code>--out</code> writes them all.</p>`}`;
}

function planRow(result: Result): (plan: RowPlan) => Markup {
  const { outputs, costs } = result.answer;
  const place = scaleLinear(outputRange(result), [4, 96]);
  return ({ row, changes }) => {
    const [before, after] = [outputs.before[row], outputs.after[row]];
    const [start, end] = [before, after].map((output) => `${place(output).toFixed(1)}%`);
    const items = changes.map(
      ({ feature, from, to }) =>
        html`<li><bdi>${printable(feature)}</bdi> <span><bdi>${value(from)}</bdi> →</span> <b><bdi>${value(to)}</bdi></b></li>`,
    );
    return html`<tr>${result.labels.cells(row).map((cell) => html`<td>${value(cell)}</td>`)}<td><ul>${items}</ul></td>
<td class="number">${rounded(before)}</td><td class="move"><svg aria-hidden="true"><line class="grid" x1="4%" x2="96%" y1="6" y2="6"/><line class="series after" x1="${start}" x2="${end}" y1="6" y2="6"/><circle class="before" cx="${start}" cy="6" r="4"/><circle class="after" cx="${end}" cy="6" r="4"/></svg></td>
<td class="number">${rounded(after)}</td><td class="number">${rounded(costs[row])}</td></tr>`;
  };
}

function table(header: Markup, rows: readonly Markup[]): Markup {
  return html`<div class="card scroll"><table><thead><tr>${header}</tr></thead><tbody>${rows}</tbody></table></div>`;
}
