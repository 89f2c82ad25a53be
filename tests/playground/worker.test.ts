// The examples, on the repository's own Worker in workerd.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { load } from "../../src/index.ts";
import {
  button,
  choose,
  credit,
  field,
  openView,
  overflow,
  PHONE,
  PLANS,
  percent,
  plansFor,
  refused,
  runCopied,
  shown,
  visit,
  WORKER,
} from "./visit.ts";

const { samples, features } = credit.describe();

/** Where an element's middle lies along its parent, from 0 to 1. */
const placeOf = (locator) =>
  locator.evaluate((element) => {
    const [own, parent] = [element, element.parentElement].map((it) => it.getBoundingClientRect());
    return (own.x + own.width / 2 - parent.x) / parent.width;
  });

describe("plans", () => {
  test("are there on arrival, for a refused applicant, and are drawn to scale", async () => {
    const page = await visit(WORKER);
    await shown(page, PLANS).toEqual(plansFor(refused));
    await shown(page, ".headline").toEqual(["The model says bad. Two changes make it good."]);
    await shown(page, ".verdict strong").toEqual(["Proved cheapest."]);
    await shown(page, ".receipt p").toEqual([expect.stringMatching(/^version [0-9a-f]{12} · engine \S+/)]);

    const { prediction, counterfactuals } = credit.recourse({
      instance: refused,
      target: { class: "good" },
      explain: ["ranges"],
    });
    const [{ changes, ranges, prediction: planned }] = counterfactuals;
    expect(await placeOf(page.locator(".gauge .dot.before"))).toBeCloseTo(prediction.probabilities.good, 2);
    expect(await placeOf(page.locator(".gauge .dot.after"))).toBeCloseTo(planned.probabilities.good, 2);
    expect(await placeOf(page.locator(".threshold"))).toBeCloseTo(0.5, 2);

    const bar = page.locator(".bar").first();
    const [low, , high] = (await bar.locator("p span").allTextContents()).map((end) =>
      Number(end.replace(",", "")),
    );
    const along = (value) => (Math.min(high, value) - low) / (high - low);
    expect(await placeOf(bar.locator(".before"))).toBeCloseTo(along(changes[0].from), 2);
    expect(await placeOf(bar.locator(".after"))).toBeCloseTo(along(changes[0].to), 2);
    expect(await placeOf(bar.locator(".zone"))).toBeCloseTo(
      (along(ranges[0].min) + along(ranges[0].max)) / 2,
      2,
    );
  });

  test("follow the values, the locks, the target and the sample", async () => {
    const page = await visit(WORKER);
    const instance = { ...refused, Duration: 40, Housing: null };
    await field(page, "Duration").fill("40");
    await choose(page, "Housing", "(missing)");
    await shown(page, PLANS).toEqual(plansFor(instance));

    const constraints = { Savings: { fixed: true } };
    await button(page, "Lock Savings").click();
    await shown(page, PLANS).toEqual(plansFor(instance, { constraints }));
    await field(page, "Least probability, in per cent").fill("80");
    const more = { constraints, target: { class: "good", minProbability: 0.8 } };
    await shown(page, PLANS).toEqual(plansFor(instance, more));
    await field(page, "Sample").selectOption({ index: 14 });
    await shown(page, PLANS).toEqual(plansFor(samples[14], more));

    await button(page, "Apply plan 1").click();
    await shown(page, ".headline").toEqual(["The model says good. Nothing needs to change."]);
    await button(page, "Undo edits").click();
    await shown(page, PLANS).toEqual(plansFor(samples[14], more));
  });

  test("follow the search's settings", async () => {
    const page = await visit(WORKER);
    await choose(page, "Plans", "up to 5");
    await choose(page, "Cost", "favours small steps");
    const more = { count: 5, cost: { norm: "l2" } };
    await shown(page, PLANS).toEqual(plansFor(refused, more));
    await choose(page, "Changes", "only 1");
    await shown(page, PLANS).toEqual(plansFor(refused, { ...more, maxChanges: 1 }));
  });

  test("that cannot exist are explained by the rules in the way", async () => {
    const page = await visit(WORKER);
    for (const lock of ["Age", "Savings", "Amount", "Duration", "Checking", "Backer"])
      await button(page, `Lock ${lock}`).click();
    await shown(page, ".verdict strong").toEqual(["Proved impossible."]);
    await button(page, "Unlock Checking").click();
    await shown(page, PLANS).toEqual([expect.stringContaining("Checking")]);
  });

  test("give way to an error at its field, which moves nothing in the answer", async () => {
    const page = await visit(WORKER);
    const before = await page.locator(".plan").first().boundingBox();
    await field(page, "Amount").fill("lots");
    await shown(page, ".field:has([aria-invalid=true]) .fault").toEqual([
      expect.stringMatching(/"Amount" must be a number, or empty.*"lots"/),
    ]);
    expect(await page.locator("[inert] .plan").first().boundingBox()).toEqual(before);
    await field(page, "Amount").fill("5e3");
    await shown(page, ".fault, [inert]").toEqual([]);
    await shown(page, PLANS).toEqual(plansFor({ ...refused, Amount: 5000 }));
  });

  test("can be repeated by the copied command", async () => {
    let answered = null;
    const page = await visit(WORKER, {
      before: (page) => {
        answered = page.waitForResponse(/recourse/);
      },
    });
    const { command, answer } = await runCopied(page);
    expect(command).toMatch(/\?version=[0-9a-f]{64}'/);
    expect(answer.counterfactuals.map(({ sentence }) => sentence)).toEqual(
      await page.locator(PLANS).allTextContents(),
    );
    expect(answer).toEqual(await (await answered).json());
  });
});

describe("the other views", () => {
  test("plan for the samples, and for a table that is pasted or opened", async () => {
    const page = await visit(`${WORKER}#view=population`);
    const headline = (rows) => {
      const { plans, rate } = credit.population({ rows, target: { class: "good", rate: 0.9 } });
      return `${plans.length} of ${rows.length} people change. Approvals go from ${percent(rate.before)} to ${percent(rate.after)}.`;
    };
    await shown(page, ".headline").toEqual([headline(samples)]);
    const { answer } = await runCopied(page);
    await shown(page, ".tally .feature").toEqual(answer.byFeature.map(({ feature }) => feature));
    const bins = await page
      .locator(".bin")
      .evaluateAll((all) => all.map(({ title }) => title.match(/\d+/g).map(Number)));
    expect([0, 1].map((side) => bins.slice(10).reduce((sum, bin) => sum + bin[side], 0) / 200)).toEqual([
      answer.rate.before,
      answer.rate.after,
    ]);

    const names = features.map(({ name }) => name).reverse();
    const table = (rows, separator) =>
      [names, ...rows.map((row) => names.map((name) => row[name]))]
        .map((cells) => cells.join(separator))
        .join("\n");
    const box = page.getByLabel(/paste a table/i);
    await box.fill(table(samples.slice(0, 60), "\t"));
    await shown(page, ".headline").toEqual([headline(samples.slice(0, 60))]);
    await box.fill(table([samples[0], { ...samples[1], Job: "wizard" }], ","));
    await shown(page, ".fault").toEqual([expect.stringMatching(/^Line 3: .*"wizard"/)]);
    const buffer = Buffer.from(table(samples.slice(0, 50), ";"));
    await page.getByLabel("Open a file").setInputFiles({ name: "people.csv", mimeType: "text/csv", buffer });
    await shown(page, ".headline").toEqual([headline(samples.slice(0, 50))]);
  });

  test("lead from a model without outcomes to one with them", async () => {
    const page = await visit(`${WORKER}#view=outcomes`);
    await openView(page, "Try smoking");
    const request = JSON.parse(readFileSync("examples/smoking/request.json", "utf8"));
    for (const [name, value] of Object.entries(request.instance)) {
      await (typeof value === "string" ? choose(page, name, value) : field(page, name).fill(String(value)));
    }
    const { outcomes } = (await load(readFileSync("examples/smoking/fit.bin"))).outcome(request);
    const estimate = Number(outcomes[1].value.toPrecision(3));
    await shown(page, ".headline").toEqual([`WeightGain was 6. Had Quit been “yes”, about ${estimate}.`]);
    await shown(page, ".point b").toEqual(["6", `${estimate}`]);
  });

  test("document every route, down to the fields behind references and unions", async () => {
    const page = await visit(`${WORKER}#view=api`);
    const { paths } = await (await fetch(`${WORKER}openapi.json`)).json();
    const routes = Object.entries(paths).flatMap(([path, methods]) => Object.keys(methods).map(() => path));
    await shown(page, ".route > summary code").toEqual(routes);
    await page.getByText("/v1/models/{name}/recourse").click();
    const open = (name) =>
      page
        .locator(".route[open] summary", { has: page.getByText(name, { exact: true }) })
        .first()
        .click();
    await open("target");
    await open("constraints");
    await open("or");
    await shown(page, ".entry code").toEqual(
      expect.arrayContaining(["version", "rows", "minProbability", "maxIncrease", "Elsewise-Engine", "429"]),
    );
  });
});

describe("access", () => {
  test("the keyboard reaches every control, and works them", async () => {
    const page = await visit(WORKER);
    await shown(page, PLANS).toEqual(plansFor(refused));
    const controls = await page
      .locator("a, button, select, summary, input:not([type=range])")
      .filter({ visible: true })
      .count();
    const stops = [];
    while (stops.length < controls) {
      await page.keyboard.press("Tab");
      stops.push(
        await page.evaluate(() => {
          const it = document.activeElement;
          const name = it.ariaLabel ?? it.labels?.[0]?.textContent ?? (it.textContent || it.title);
          return getComputedStyle(it).outlineStyle === "none" ? "" : name;
        }),
      );
    }
    expect(stops).not.toContain("");
    expect(stops).toEqual(
      expect.arrayContaining([
        "Population",
        "Model",
        "Sample",
        "Lock Age",
        "Target class",
        "Apply plan 3",
        "Copy as curl",
        "Request",
        ...features.map(({ name }) => name),
      ]),
    );

    await field(page, "Duration").focus();
    for (const key of ["ArrowUp", "Tab", "Space"]) await page.keyboard.press(key);
    await shown(page, PLANS).toEqual(
      plansFor(
        { ...refused, Duration: refused.Duration + 3 },
        { constraints: { Duration: { fixed: true } } },
      ),
    );
    await page.getByRole("link", { name: "API" }).press("Enter");
    await page.locator(".route > summary").first().press("Enter");
    await shown(page, ".route[open] > summary code").toHaveLength(1);
  });

  test.each([
    ["view=plans", /^(Edit|Request)/],
    ["view=population", /^(Edit|Request)/],
    ["view=why", /^(Edit|Request)/],
    ["model=credit-linear&view=sure", /^(Edit|Request)/],
    ["model=smoking", /^(Edit|Request)/],
    ["view=api", /recourse$/],
  ])("%s fits a phone when it is unfolded", async (route, folds) => {
    const page = await visit(`${WORKER}#${route}`, { ...PHONE, colorScheme: "dark" });
    await shown(page, ".answer, .route").not.toEqual([]);
    for (const fold of await page
      .locator("button, summary > code")
      .filter({ visible: true, hasText: folds })
      .all())
      await fold.tap();
    await shown(page, ".fields, .sides").toHaveLength(1);
    expect(await overflow(page)).toBeLessThanOrEqual(0);
  });

  test("the policy is strict, and the browser holds the page to it", async () => {
    const response = await fetch(WORKER);
    expect(Object.fromEntries(response.headers)).toMatchObject({
      "content-security-policy": expect.stringMatching(/^default-src 'none'(?!.*(unsafe|\*|data:))/),
      "x-content-type-options": "nosniff",
      "referrer-policy": "no-referrer",
    });
    expect(await response.text()).not.toMatch(/<style|style=|<script(?![^>]* src=)|\/\//);

    const page = await visit(WORKER);
    await page.evaluate(() => document.body.setAttribute("style", "color: red"));
    await expect.poll(() => page.faults).toEqual(["style-src-attr"]);
    page.faults.length = 0;
  });
});
