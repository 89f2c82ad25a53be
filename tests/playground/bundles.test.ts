// Other kinds of bundle, served by Node under a prefix.
import { expect, test } from "vitest";
import { dose, hostile, LONG, MARKUP, SHELL, scoreOnly, threeClasses, wideRegression } from "./bundles.ts";
import {
  button,
  choose,
  field,
  openView,
  overflow,
  PHONE,
  PLANS,
  runCopied,
  serveOnNode,
  shown,
  visit,
} from "./visit.ts";

test("names and values stay text, in the page and in a shell", async () => {
  const name = `${MARKUP} $HOME?#`;
  const page = await visit(await serveOnNode({ [name]: await hostile() }), PHONE);
  await page.getByText("Edit 4 values").tap();
  await shown(page, ".name label").toEqual(
    expect.arrayContaining([MARKUP, "__proto__", "constructor", LONG]),
  );
  await shown(page, PLANS).toEqual(
    expect.arrayContaining([MARKUP, "__proto__", SHELL].map((text) => expect.stringContaining(text))),
  );
  await button(page, "Lock __proto__").tap();
  await shown(page, PLANS).toHaveLength(2);
  expect(await overflow(page)).toBeLessThanOrEqual(0);

  await choose(page, LONG, SHELL);
  await shown(page, ".verdict strong").toEqual(["Target met."]);
  const { command, answer } = await runCopied(page);
  expect(answer).toMatchObject({ status: "already-met", prediction: { class: MARKUP } });
  expect(command).not.toContain("\u202e");

  await openView(page, "Population");
  await shown(page, ".tally").not.toEqual([]);
  expect(await overflow(page)).toBeLessThanOrEqual(0);
  expect(await page.locator("body img, body script").count()).toBe(0);
});

test("three classes, with no samples, at an address with a closing slash", async () => {
  const page = await visit(`${await serveOnNode({ grade: await threeClasses() })}/`);
  await shown(page, ".headline").toEqual(["The model says mid. One change makes it high."]);
  await choose(page, "Target class", "low");
  await shown(page, PLANS).toEqual(["Raise a from 4 to 5"]);
  // The scores go from 0, 1 and 0 to 3, 1 and 0, so the lead goes from (1 − e) / (2 + e) to (e³ − e) / (e³ + e + 1).
  await shown(page, ".pin").toEqual(["Now −36.4%", "After +73%", "Threshold: a tie"]);
  await openView(page, "Population");
  await shown(page, ".placeholder").toEqual([expect.stringContaining("no sample rows")]);
  await page.getByRole("textbox", { name: /paste a table/i }).fill("a,b\n1,1\n2,4");
  await shown(page, "tbody .text").toEqual(["Raise b from 4 to 5"]);
});

test("a regression on forty features, with a code and a missing value", async () => {
  const page = await visit(await serveOnNode({ price: await wideRegression() }));
  await shown(page, ".headline").toEqual(["The model says 0. One change makes it 1."]);
  await field(page, "Least value").fill("2");
  await field(page, "Find a feature").fill("x3");
  await shown(page, ".field:has(.lock) label").toHaveLength(11);
  await field(page, "x39").fill("-9");
  await field(page, "x38").fill("");
  await shown(page, '[aria-label="Plan 1"] h3').toEqual([
    "Raise x36 from 30 to 50 and raise x37 from 30 to 50",
  ]);
  await field(page, "Greatest value").fill("1");
  await shown(page, "[role=alert]").toEqual([expect.stringContaining("ends below its start")]);
  await shown(page, ".toolbar [aria-invalid=true]").toHaveLength(2);
});

test("a dose has a curve through the person's own point, and a bare model only a score", async () => {
  const page = await visit(await serveOnNode({ trial: await dose(), bare: await scoreOnly() }));
  await field(page, "x").fill("2");
  await field(page, "y").fill("7");
  await shown(page, ".headline").toEqual(["y was 7. Had x been 10, about 31."]);
  const points = (await page.locator(".curve").getAttribute("d")).slice(1).split(" ");
  const own = await page.locator(".point .dot").evaluate(({ style }) => Number.parseFloat(style.top));
  expect(Number(points.find((point) => point.startsWith("20,")).slice(3))).toBeCloseTo(own, 2);

  await choose(page, "Model", "bare");
  await field(page, "a").fill("3");
  await shown(page, ".headline").toEqual(["The model says 1."]);
  await shown(page, ".verdict strong").toEqual(["This bundle only scores."]);
  await page.goBack();
  await shown(page, ".curve").toHaveLength(1);
});

test("a service with no models, or not the one in the address, says so", async () => {
  const url = await serveOnNode({});
  const page = await visit(url);
  await shown(page, ".empty h2").toEqual(["No models yet"]);
  await page.goto(`${url}#model=gone`);
  await shown(page, "[role=alert]").toEqual([expect.stringContaining('"gone" is not a model')]);
});
