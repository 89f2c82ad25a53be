// An answer belongs to what is on the screen.
import { expect, test } from "vitest";
import {
  button,
  credit,
  creditTable,
  field,
  holdBack,
  openTable,
  PLANS,
  plansFor,
  refused,
  settled,
  shown,
  visit,
  WORKER,
} from "./visit.ts";

const { samples } = credit.describe();

test("the last person's plan cannot be applied, saved or copied while this one's is awaited", async () => {
  const page = await visit(WORKER);
  await settled(page);
  const held = await holdBack(page, /recourse/);
  await button(page, "Lock Savings").click();
  await field(page, "Sample").selectOption({ index: 14 });
  for (const name of ["Apply plan 1", "This person, as CSV", "Copy as curl"])
    expect(await button(page, name).isDisabled(), name).toBe(true);
  await button(page, "Apply plan 1").click({ force: true });
  expect(await field(page, "Savings").inputValue()).toBe(String(samples[14].Savings));
  expect(await button(page, "Undo edits").getAttribute("aria-disabled")).toBe("true");

  await expect.poll(() => held.at(-1)?.request().postDataJSON().instance).toEqual(samples[14]);
  await held.at(-1).continue();
  await shown(page, PLANS).toEqual(plansFor(samples[14], { constraints: { Savings: { fixed: true } } }));
});

test("the map does not show the last person under this one's plans", async () => {
  const page = await visit(WORKER);
  await shown(page, ".map .dot").toHaveLength(4);
  await holdBack(page, /encode/);
  await field(page, "Duration").fill("30");
  await shown(page, PLANS).toEqual(plansFor({ ...refused, Duration: 30 }));
  expect(await page.locator(".map .dot").count()).toBe(0);
});

test("the last table's plans do not take the next table's ids", async () => {
  const page = await visit(`${WORKER}#view=population`);
  await openTable(page, creditTable(50));
  await shown(page, ".people td.muted").toContainEqual(expect.stringContaining("A-"));
  const held = await holdBack(page, /population/);
  await openTable(
    page,
    creditTable(5, (row) => `B-${row}`),
  );
  await expect.poll(() => held).toHaveLength(1);
  expect(await page.locator(".people").textContent()).not.toContain("B-");
});

test("a request that hangs says so, can be cancelled, and ends at a time limit", async () => {
  const page = await visit(WORKER, { before: (page) => page.clock.install() });
  await settled(page);
  const held = await holdBack(page, /recourse/);
  await field(page, "Duration").fill("30");
  await shown(page, "[role=status] p").toEqual([expect.stringContaining("Still waiting")]);
  await button(page, "Cancel").click();
  await shown(page, "[role=alert] p").toEqual(["The request was cancelled."]);

  await button(page, "Try again").click();
  await expect.poll(() => held).toHaveLength(2);
  await page.clock.fastForward("01:01");
  await shown(page, "[role=alert] p").toEqual(["The service did not answer in 60 seconds."]);
});

test("so does the very first", async () => {
  const page = await visit(WORKER, { before: (page) => holdBack(page, /v1\/models$/) });
  await button(page, "Cancel").click();
  await shown(page, "[role=alert]").toEqual(["The request was cancelled."]);
});
