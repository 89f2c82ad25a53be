// Reasons, doubt, trees and typicality: each view shows what the library answers.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { load } from "../../src/index.ts";
import { hostile, MARKUP } from "./bundles.ts";
import {
  choose,
  credit,
  field,
  overflow,
  PHONE,
  PLANS,
  percent,
  plansFor,
  refused,
  runCopied,
  serveOnNode,
  shown,
  visit,
  WORKER,
} from "./visit.ts";

const linear = await load(readFileSync("dist/examples/credit-linear.bin"));
const target = { class: "good" };
const fixture = (path) => readFileSync(`tests/released/fixtures/format-1/${path}.bin`);

test("the map has the applicant and each plan at its code, and a floor changes the plans", async () => {
  const page = await visit(WORKER);
  const { counterfactuals } = credit.recourse({ instance: refused, target, count: 3 });
  const { codes, typicality } = credit.encode({
    rows: [refused, ...counterfactuals.map(({ instance }) => instance)],
  });
  await shown(page, ".atlas td:last-child").toEqual(typicality.map(percent));
  await shown(page, ".assurances b").toEqual(typicality.slice(1).map(percent));
  const { x, y } = credit.describe().autoencoder.map;
  const along = (value, [low, high]) => expect.closeTo((value - low) / (high - low), 2);
  const places = await page.locator(".map .dot").evaluateAll((dots) =>
    dots.map((dot) => {
      const [own, map] = [dot, dot.parentElement].map((it) => it.getBoundingClientRect());
      return [
        (own.x + own.width / 2 - map.x) / map.width,
        (map.bottom - own.y - own.height / 2) / map.height,
      ];
    }),
  );
  expect(places).toEqual(codes.map(([across, up]) => [along(across, x), along(up, y)]));

  await field(page, "Be typical").fill("20");
  expect(plansFor(refused, { minTypicality: 0.2 })).not.toEqual(plansFor(refused));
  await shown(page, PLANS).toEqual(plansFor(refused, { minTypicality: 0.2 }));
});

test("a plan can be asked to survive retraining, or to hold in refits", async () => {
  const page = await visit(`${WORKER}#model=credit-linear`);
  const plans = (more) => linear.recourse({ instance: refused, target, count: 3, ...more }).counterfactuals;
  await field(page, "Hold in refits").fill("95");
  await shown(page, ".assurances b").toEqual(
    plans({ minRefitShare: 0.95 }).map(({ refitShare }) => percent(refitShare)),
  );
  await field(page, "Hold in refits").fill("");
  await field(page, "Survive retraining").fill("1");
  await shown(page, PLANS).toEqual(
    plans({ robustness: { lossShare: 0.01 } }).map(({ sentence }) => sentence),
  );
  await field(page, "Survive retraining").fill("-1");
  await shown(page, ".fault").toEqual([expect.stringContaining("0% or more")]);
});

test("Why gives the reasons, and the few features that undo the decision", async () => {
  const page = await visit(`${WORKER}#view=why`);
  const { reasons } = credit.attribute({ instance: refused, class: "good" });
  await shown(page, ".reasons span:last-child").toEqual(reasons.map(({ sentence }) => sentence));
  await page.getByText("What undoes it").click();
  await choose(page, "How many features", "2 features");
  const answer = credit.attribute({ instance: refused, method: "comprehensiveness", size: 2 });
  await shown(page, ".headline").toEqual([`The model says bad. ${answer.sentence}.`]);
  expect((await runCopied(page)).answer).toEqual(answer);
});

test("Why keeps names as text", async () => {
  const page = await visit(`${await serveOnNode({ odd: await hostile() })}#view=why`, PHONE);
  await shown(page, ".waterfall th").toContainEqual(expect.stringContaining(MARKUP));
  expect(await page.locator("body img").count()).toBe(0);
  expect(await overflow(page)).toBeLessThanOrEqual(0);
});

test("How sure gives the estimate in its interval", async () => {
  const page = await visit(`${WORKER}#model=credit-linear&view=sure`);
  const { estimate, interval } = linear.uncertainty({ instance: refused, class: "good", level: 0.95 });
  await shown(page, ".headline").toEqual([
    `The chance of good is ${percent(estimate)}. It could be ${interval.map(percent).join(" to ")}.`,
  ]);
  await shown(page, ".curve").toHaveLength(1);
});

test("a tree marks the applicant's way, and a column has its mean", async () => {
  const models = { tree: fixture("1-tree"), column: fixture("uncertainty/distribution") };
  const page = await visit(`${await serveOnNode(models)}#model=tree&view=tree`);
  await choose(page, "kind", "p");
  for (const [value, label] of [
    ["9", "yes"],
    ["1", "no"],
  ]) {
    for (const name of ["a", "b"]) await field(page, name).fill(value);
    await shown(page, "[aria-current=step] .leaf b").toEqual([label]);
  }
  await choose(page, "Model", "column");
  const { mean } = (await load(models.column)).distribution({});
  await shown(page, ".headline .before").toEqual([String(Number(mean.estimate.toPrecision(3)))]);
});
