// Input as people type it.
import { expect, test } from "vitest";
import { fineRegression } from "./bundles.ts";
import {
  creditTable,
  field,
  openTable,
  PLANS,
  plansFor,
  refused,
  serveOnNode,
  shown,
  visit,
  WORKER,
} from "./visit.ts";

/** What a box holds once it is left, which is the number that is sent. */
async function readAs(page, name, text) {
  await field(page, name).fill(text);
  await field(page, name).blur();
  return field(page, name).inputValue();
}

test("marks, spaces and signs are read as they were meant", async () => {
  const page = await visit(`${WORKER}#model=credit-linear`);
  const cases = [
    ["Amount", "1,000", "1000"],
    ["Amount", "1.000", "1000"],
    ["Amount", "1 200 €", "1200"],
    ["Amount", "1.234.567", "1234567"],
    ["Savings", "1.000", "1000"],
    ["Age", "30.000", "30"],
    ["Survive retraining", "0,5", "0.5"],
    ["Hold in refits", "0,9", "90"],
    ["Least probability, in per cent", "80%", "80"],
    ["Least probability, in per cent", "80,5 %", "80.5"],
  ];
  for (const [name, text, read] of cases) expect(await readAs(page, name, text), text).toBe(read);
});

test("what is typed key by key is sent, and a doubtful mark says how it was read", async () => {
  const page = await visit(WORKER);
  await field(page, "Amount").clear();
  await field(page, "Amount").pressSequentially("5.000");
  expect(await field(page, "Amount").inputValue()).toBe("5.000");
  await shown(page, ".amount small").toEqual(["Read as 5000"]);
  await shown(page, PLANS).toEqual(plansFor({ ...refused, Amount: 5000 }));
});

test.each([
  ["en-GB", ["1250", "1.25"]],
  ["de-DE", ["1.25", "1250"]],
])("where nothing else tells, the language %s does", async (locale, readings) => {
  const page = await visit(await serveOnNode({ fine: await fineRegression() }), { locale });
  expect([await readAs(page, "Least value", "1,250"), await readAs(page, "Least value", "1.250")]).toEqual(
    readings,
  );
});

test("a value far outside its range is warned of, in the form and in a table", async () => {
  const page = await visit(WORKER);
  for (const [text, warning] of [
    ["-5", /^−5 is outside the known range, 19 to 75/],
    ["330", /^330 is outside/],
    ["30.5", /not a whole number/],
  ]) {
    await field(page, "Age").fill(text);
    await shown(page, ".caution").toEqual([expect.stringMatching(warning)]);
  }
  await field(page, "Age").fill("76");
  await shown(page, ".caution").toEqual([]);

  await page.getByText("Use your own table").click();
  await openTable(page, creditTable(1000).replace("A-1,22,", "A-1,220,"));
  await shown(page, ".caution").toEqual([expect.stringMatching(/^Line 3 · A-1, Age: 220 is outside/)]);
});

test.each([
  ["view=population", "Share approved", "150%", "“Share approved” must be a number from 0% to 100%."],
  ["view=population", "Approved from", "120", "“Approved from” must be a number from 0% to 100%."],
  ["view=population", "People", "2.5", "“People” must be a whole number of 0 or more."],
  ["model=credit-linear", "Hold in refits", "30", "“Hold in refits” must be a number from 50% to 99.9%."],
  [
    "view=plans",
    "Least probability, in per cent",
    "150",
    "“Least probability” must be a number from 0% to 100%.",
  ],
])("an error has the page's names and units: %s, %s", async (route, name, text, message) => {
  const page = await visit(`${WORKER}#${route}`);
  await field(page, name).fill(text);
  await shown(page, "[role=alert] p").toEqual([message]);
  expect(await field(page, name).getAttribute("aria-invalid")).toBe("true");
});

test("so has one that only the service can find", async () => {
  const page = await visit(`${await serveOnNode({ fine: await fineRegression() })}#view=population`);
  await openTable(page, "x\n1\n2\n");
  await field(page, "Approved from").fill("1e300");
  await shown(page, ".fault").toEqual([expect.stringMatching(/^“Approved from” is 1e\+300/)]);
});

test("a box grows to show its whole number", async () => {
  const page = await visit(await serveOnNode({ fine: await fineRegression() }));
  for (const name of ["x", "Least value"]) {
    await field(page, name).fill("-1234567890.25");
    expect(await field(page, name).evaluate((box) => box.scrollWidth - box.clientWidth), name).toBe(0);
  }
});
