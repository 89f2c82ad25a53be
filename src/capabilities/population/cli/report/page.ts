import { html, raw } from "hono/html";
import { aim, figures, headline, type Result, verdict } from "../result.ts";
import type { Markup } from "./markup.ts";
import { outputPlots, SAMPLES, tracePlots } from "./plots.ts";
import { STYLE } from "./style.ts";
import { featureTable, planTable } from "./tables.ts";

/** One page that runs no script and fetches nothing. Its policy holds it to that. */
export async function reportPage(result: Result): Promise<string> {
  const page = html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${headline(result)} · Elsewise</title>
<style>${raw(STYLE)}</style>
</head>
<body><main>
${opening(result)}
<h2>The model's outputs</h2>
<p class="legend">${SAMPLES.map((name) => html`<span><i class="${name}"></i>${name}</span>`)}</p>
<div class="plots">${outputPlots(result)}</div>
${result.answer.plans.length > 0 && changes(result)}
<h2>The search</h2>
<p>The output distance is from the outputs to the target, and the input distance from the rows to what they were.
Both are squared Wasserstein distances. The search measures the second along directions of its own, and a last pass
then undoes needless changes, so the curves end only near the final figures.</p>
${result.answer.rate && html`<p>A rate is met outright, so its objective counts only what the changes cost. Its target is drawn as the nearest outputs that meet it, and any past the cutoff will do.</p>`}
<div class="plots">${tracePlots(result)}</div>
</main></body>
</html>
`;
  return String(await page);
}

function opening(result: Result): Markup {
  const found = verdict(result);
  const tiles = figures(result).map(
    ({ name, before, after }) =>
      html`<div><dt>${name}</dt><dd>${after}${before && html`<small>from ${before}</small>`}</dd></div>`,
  );
  return html`<header>
<p>Elsewise population report</p>
<h1>${headline(result)}</h1>
<p>${aim(result)}</p>
${found && html`<p><b class="${found.met ? "good" : "bad"}">${found.word}:</b> ${found.reason}</p>`}
</header>
<dl>${tiles}</dl>`;
}

function changes(result: Result): Markup {
  return html`<h2>What changes</h2>
<p>By feature, the commonest first.</p>
${featureTable(result)}
<h2>Who changes, and how</h2>
<p>The costliest first. A cost of 1 is one change of category, or a number's move by its scale.</p>
${planTable(result)}`;
}
