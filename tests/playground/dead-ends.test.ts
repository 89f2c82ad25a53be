// There is always a way on, in sight and within reach of the keyboard.
import { expect, test } from "vitest";
import {
  button,
  choose,
  creditBundle,
  field,
  giveToken,
  holdBack,
  PLANS,
  plansFor,
  refused,
  serveOnNode,
  settled,
  shown,
  visit,
  WORKER,
} from "./visit.ts";

const focused = (page) =>
  page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.className);

async function lockAll(page) {
  for (const lock of await page.locator(".lock").all()) await lock.click();
  await shown(page, ".verdict strong").toEqual(["Proved impossible."]);
  await settled(page);
}

test("real rows ask for the admin token, and a search of some of them says how many", async () => {
  const env = { ELSEWISE_API_TOKEN: "api", ELSEWISE_ADMIN_TOKEN: "admin" };
  const page = await visit(await serveOnNode({ credit: creditBundle }, env));
  await giveToken(page, "api");
  await choose(page, "Where", "among real rows");
  await shown(page, ".empty p").toEqual([
    expect.stringContaining("a real person's row"),
    expect.stringContaining("the service's ELSEWISE_ADMIN_TOKEN"),
  ]);
  await giveToken(page, "api");
  await shown(page, ".fault").toEqual(["That is the API token, and this needs the admin token."]);
  await giveToken(page, "admin");
  await shown(page, ".verdict").toEqual([
    expect.stringContaining("keeps only 256 of the table's 1,000 rows"),
  ]);
  await shown(page, ".verdict").not.toContainEqual(expect.stringContaining("effort"));
});

test("an effort that needs a pool is lowered to the most that does not", async () => {
  const page = await visit(WORKER);
  await choose(page, "Effort", "100 times");
  await shown(page, ".field .caution").toEqual([expect.stringMatching(/lowered to “25 times”.*pool/)]);
  await settled(page);
  await shown(page, PLANS).toEqual(plansFor(refused, { effort: 25 }));
  await shown(page, "[role=alert]").toEqual([]);
});

test("How sure can change its feature after an error", async () => {
  const refuseAge = (route) =>
    route.request().postDataJSON().along === "Age"
      ? route.fulfill({ status: 422, json: { detail: "No.", field: "values" } })
      : route.continue();
  const page = await visit(`${WORKER}#model=credit-linear&view=sure`, {
    before: (page) => page.route(/uncertainty/, refuseAge),
  });
  await shown(page, "[role=alert] p").toEqual(["No."]);
  await field(page, "Feature to vary").click({ trial: true });
  await choose(page, "Feature to vary", "Duration");
  await shown(page, ".sheet h3").toContain("If only Duration were different");
});

test.each(["credit", "credit-linear"])(
  "the obstacles of %s are all in sight at 1280 by 800",
  async (name) => {
    const page = await visit(`${WORKER}#model=${name}`);
    await settled(page);
    await lockAll(page);
    const { y, height } = await page.locator(".obstacles").boundingBox();
    expect(await page.evaluate(() => scrollY)).toBe(0);
    expect(y + height).toBeLessThanOrEqual(800);
  },
);

test("Apply is a few keys from the top, and from any box", async () => {
  const page = await visit(WORKER);
  await settled(page);
  for (const key of ["Tab", "Enter", "Tab"]) await page.keyboard.press(key);
  expect(await focused(page)).toBe("Apply plan 1");
  await field(page, "Age").focus();
  for (const key of ["Enter", "Tab"]) await page.keyboard.press(key);
  expect(await focused(page)).toBe("Apply plan 1");
});

test("the focus stays at the answer when the button that had it is gone", async () => {
  const page = await visit(WORKER);
  await settled(page);
  await button(page, "Apply plan 3").press("Enter");
  await shown(page, ".verdict strong").toEqual(["Target met."]);
  expect(await focused(page)).toBe("landing");

  await button(page, "Undo edits").click();
  await lockAll(page);
  await button(page, "Unlock Checking").press("Enter");
  await shown(page, PLANS).toHaveLength(1);
  await page.keyboard.press("Tab");
  expect(await focused(page)).toBe("Apply plan 1");

  await holdBack(page, /recourse/);
  await field(page, "Age").fill("50");
  await button(page, "Cancel").press("Enter");
  await button(page, "Try again").press("Enter");
  await expect.poll(() => focused(page)).toBe("landing");
});
