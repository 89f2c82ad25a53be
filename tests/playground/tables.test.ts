// Tables go in and out, and what comes out is what the command line writes.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import {
  button,
  choose,
  creditBundle,
  creditTable,
  download,
  field,
  giveToken,
  openTable,
  overflow,
  PHONE,
  PLANS,
  plansFor,
  refused,
  runCommand,
  serveOnNode,
  settled,
  shown,
  visit,
  WORKER,
} from "./visit.ts";

/** Ids that a spreadsheet would run or spoil, and a blank line, so that a line is not a row's place plus 2. */
const awkward = (length) =>
  creditTable(length, (row) => ["=1+1", "007", "<b>é</b>"][row] ?? `A-${row}`).replace("\nA-4,", "\n\nA-4,");

/** Releases of V8 differ in the last digit of a logarithm, and the command line's is not the Worker's or the browser's. */
const toTenDigits = (text) => text.replace(/\d\.\d{10,}/g, (number) => Number(number).toPrecision(10));

test("plans, for one person and for each row, with a row that is wrong among them", async () => {
  const table = awkward(230).replace(/(A-9,.*?,.*?,.*?,.*?,)[^,]*/, "$1wizard");
  const page = await visit(WORKER);
  await page.getByText("Use your own table").click();
  await openTable(page, table);
  await choose(page, "Sample", "Line 3 · 007");
  expect(await field(page, "Amount").inputValue()).toBe("5951");
  await button(page, "Lock Savings").click();

  const request = JSON.stringify({
    target: { class: "good" },
    constraints: { Savings: { fixed: true } },
    count: 3,
  });
  const files = { "credit.bin": creditBundle, "loans.csv": table, "request.json": request };
  const text = runCommand(
    "recourse credit.bin --rows loans.csv --request request.json --keep LoanId --out out.csv",
    files,
  )("out.csv");
  expect(text).toMatch(/\n2,'=1\+1,.*wizard/s);
  expect(await download(page, "All 230 rows, as CSV")).toEqual({ name: "loans-plans.csv", text });

  const own = text.split("\n").filter((line) => line.startsWith("3,007,"));
  const one = await download(page, "This person, as CSV");
  expect(one.text.trim().split("\n").slice(1)).toEqual(own.map((line) => line.slice("3,007,".length, -1)));
});

test("a population's changes and its report", async () => {
  const table = awkward(120);
  const page = await visit(`${WORKER}#view=population`);
  await openTable(page, table);
  await field(page, "Share approved").fill("100");
  const words =
    "population credit.bin --rows loans.csv --class good --rate 1 --keep LoanId --out out.csv --report out.html";
  const written = runCommand(words, { "credit.bin": creditBundle, "loans.csv": table });
  expect(await download(page, "The changes, as CSV")).toEqual({
    name: "loans-changes.csv",
    text: written("out.csv"),
  });
  expect(await download(page, "The report, as HTML")).toEqual({
    name: "loans-report.html",
    text: written("out.html"),
  });
  for (const label of await page.locator(".people td.muted").allTextContents())
    expect(written("out.csv")).toContain(`\n${label.replace(" · ", ",")},`);

  await choose(page, "Id column", "Risk");
  expect((await download(page, "The changes, as CSV")).text).toMatch(/^line,Risk,output before/);
});

test("outcomes for each row", async () => {
  const lines = readFileSync("examples/smoking/data.csv", "utf8").split("\n").slice(0, 40);
  const table = lines.map((line, at) => `${at ? `P${at}` : "patient"},${line}\n`).join("");
  const page = await visit(`${WORKER}#model=smoking`);
  await page.getByText("Use your own table").click();
  await openTable(page, table, { name: "cohort.csv" });
  await shown(page, ".headline").toEqual([expect.stringMatching(/^WeightGain was −10.1\./)]);
  const files = {
    "fit.bin": readFileSync("examples/smoking/fit.bin"),
    "in.csv": table,
    "request.json": '{"treatments":["no","yes"]}',
  };
  const written = runCommand(
    "outcome fit.bin --rows in.csv --request request.json --keep patient --out out.csv",
    files,
  );
  const { name, text } = await download(page, "All 39 rows, as CSV");
  expect([name, toTenDigits(text)]).toEqual(["cohort-outcomes.csv", toTenDigits(written("out.csv"))]);
});

test("two tables are compared in the browser, whatever their size", async () => {
  const reference = creditTable(12_000);
  const recent = awkward(300).replace(/^([^,\n]+),(\d+),/gm, (_, id, age) => `${id},${Number(age) + 15},`);
  const page = await visit(`${WORKER}#view=distribution`);
  await shown(page, ".placeholder").toEqual([expect.stringContaining("Open a new table")]);
  const posts = [];
  page.on("request", (request) => request.method() === "POST" && posts.push(request.url()));
  await openTable(page, recent, { name: "march.csv" });
  await shown(page, ".headline").toEqual(["The new table has drifted. Age moved most."]);
  await shown(page, ".answer .caution").toEqual(['Left out what only the new table has: "Risk".']);

  await openTable(page, reference, { place: 1 });
  await page.getByText("From loans.csv").waitFor();
  await choose(page, "Savings", "as categories");
  await choose(page, "Risk", "leave out");
  const words = "transport new.csv old.csv --keep LoanId --category Savings --ignore Risk --out out.csv";
  const text = runCommand(words, { "new.csv": recent, "old.csv": reference })("out.csv");
  const saved = await download(page, "Each row's score, as CSV");
  expect([saved.name, toTenDigits(saved.text)]).toEqual(["march-drift.csv", toTenDigits(text)]);
  expect(posts).toEqual([]);
});

test("a fault in one of two tables names its line and the page's own controls", async () => {
  const page = await visit(`${WORKER}#view=distribution`, PHONE);
  await page.getByText("Choose the tables").tap();
  await openTable(page, creditTable(50).replace("A-3,45,", "A-3,old,"));
  await shown(page, "[role=alert] p").toEqual([
    expect.stringMatching(/^Line 5 of the new table has "old".* under Columns/),
  ]);
  await choose(page, "Age", "leave out");
  await settled(page);
  expect(await overflow(page)).toBeLessThanOrEqual(0);
});

test("an example has a column's distribution", async () => {
  const page = await visit(`${WORKER}#model=credit-linear&view=distribution`);
  await shown(page, ".headline .before").toEqual(["3,271"]);
});

test("without a pool, 4,000 rows are planned for at less effort, and far more are refused with advice", async () => {
  const url = await serveOnNode({ credit: creditBundle }, { ELSEWISE_ADMIN_TOKEN: "admin" });
  const page = await visit(`${url}#view=population`);
  await openTable(page, creditTable(4000));
  await shown(page, ".headline").toEqual([expect.stringContaining("of 4,000 people")]);
  await shown(page, ".verdict").toEqual([expect.stringContaining("The effort was lowered")]);

  await openTable(page, creditTable(10_000));
  await shown(page, ".empty p").toContainEqual(expect.stringContaining("goes to the pool"));
  await giveToken(page, "admin");
  await shown(page, "[role=alert] p").toEqual([expect.stringMatching(/this service has none.*--rows/)]);
});

test("a table that lacks a column is refused where it was opened, and the person stays", async () => {
  const page = await visit(WORKER);
  await page.getByText("Use your own table").click();
  await openTable(page, "Age,Amount\n30,1000\n");
  await shown(page, ".fold summary").toEqual(["loans.csv cannot be used"]);
  await shown(page, ".fault").toEqual([expect.stringContaining('"Savings"')]);
  await shown(page, PLANS).toEqual(plansFor(refused));
});
