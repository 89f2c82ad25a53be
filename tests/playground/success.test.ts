// Green means success, and what the page says is so.
import { expect, test } from "vitest";
import { load } from "../../src/index.ts";
import { drawRows, fitBytes } from "../capabilities/tree/tables.ts";
import { asInTheReadme, fineRegression, scoreOnly, twoClasses } from "./bundles.ts";
import { choose, field, PLANS, plansFor, refused, serveOnNode, shown, visit, WORKER } from "./visit.ts";

const GREEN = ".hero :is(.verdict.good, .headline .after, .gauge .after), .rank.first";
const LEAST = "Least probability, in per cent";

test("a probability too low to change the decision is no success, with a plan or without", async () => {
  const page = await visit(WORKER);
  await shown(page, GREEN).not.toEqual([]);
  await field(page, LEAST).fill("10");
  await shown(page, ".headline").toEqual(["The model says bad. It gives good only 15.1%."]);
  await shown(page, ".verdict strong").toEqual(["The target is met, but the decision stands."]);
  await shown(page, GREEN).toEqual([]);

  await field(page, LEAST).fill("20");
  await shown(page, ".headline").toEqual([expect.stringMatching(/One change gives good only 2\d/)]);
  await shown(page, GREEN).toEqual([]);
});

test("0.8 in a box of per cent is 80%, and says so", async () => {
  const page = await visit(WORKER);
  await field(page, LEAST).fill("0.8");
  await shown(page, ".amount small").toEqual(["Read as 80%. Or type 0.8%"]);
  await shown(page, PLANS).toEqual(plansFor(refused, { target: { class: "good", minProbability: 0.8 } }));
  await field(page, LEAST).fill("0.8%");
  await shown(page, ".gauge .pin").toContain("Threshold 0.8%");
});

test("a shift or a share has its tick only if it is reached", async () => {
  const page = await visit(`${WORKER}#view=population`);
  await field(page, "People").fill("3");
  await shown(page, ".verdict strong").toEqual(["Share not reached."]);
  await shown(page, GREEN).toEqual([]);
  await field(page, "People").fill("");
  await choose(page, "Aim", "shift every score");
  await shown(page, ".verdict strong").toEqual(["Shift not reached."]);
  await shown(page, GREEN).toEqual([]);
  await choose(page, "Priority", "the target first");
  await shown(page, ".verdict.good strong").toEqual(["Shift reached, to within 5%."]);
  await field(page, "Shift by").fill("-10");
  await shown(page, ".verdict strong").toEqual(["Shift not reached."]);
});

test("a model opens aiming at its good class, on someone who lacks it", async () => {
  const models = {
    readme: await asInTheReadme(),
    sorted: await twoClasses(["approved", "denied"]),
    plain: await twoClasses(["0", "1"]),
  };
  const page = await visit(await serveOnNode(models));
  await shown(page, ".headline").toEqual([expect.stringMatching(/^The model says bad\. .* it good\.$/)]);
  await shown(page, ".fields > .caution").toEqual([expect.stringContaining("This person is made up")]);
  await choose(page, "Model", "sorted");
  await shown(page, ".headline").toEqual(["The model says denied. One change makes it approved."]);
  await choose(page, "Model", "plain");
  await shown(page, ".headline").toEqual(["The model says 0. One change makes it 1."]);
});

test("numbers that differ read differently", async () => {
  const page = await visit(await serveOnNode({ fine: await fineRegression() }));
  await field(page, "Least value").fill("1.432");
  await shown(page, ".headline").toEqual(["The model says 1.43. One change makes it 1.434."]);
  await shown(page, ".pin").toEqual(["Now 1.43", "After 1.434", "Target 1.432 or more"]);
  await field(page, "Least value").fill("1.43415");
  await shown(page, ".headline").toEqual(["The model says 1.4301. One change makes it 1.4342."]);
  await field(page, "Least value").fill("");
  await shown(page, "[role=alert] p").toEqual(["Give the target at least one end."]);
});

test("a linear leaf gives this person's prediction", async () => {
  const rows = drawRows(200, 1, (random) => {
    const x = Math.round(100 * random());
    return { x, y: 3 * x + random() };
  });
  const bundle = await fitBytes(rows, { leaves: "linear", maxDepth: 1, complexity: 1, restarts: 1 });
  const page = await visit(`${await serveOnNode({ line: bundle })}#view=tree`);
  await field(page, "x").fill("90");
  const { value } = (await load(bundle)).predict({ instance: { x: 90 } });
  await shown(page, ".headline .before").toEqual([String(Math.round(value))]);
});

test("Outcomes says which of its values are made up", async () => {
  const page = await visit(`${WORKER}#model=smoking`);
  await shown(page, ".headline").toEqual([
    expect.stringMatching(/^Suppose that a made-up person's WeightGain/),
  ]);
  await shown(page, ".answer").not.toContainEqual(expect.stringMatching(/Actual|what happened/));
  await field(page, "WeightGain").fill("6");
  await shown(page, ".headline").toEqual([expect.stringMatching(/^WeightGain was 6\./)]);
  await shown(page, ".verdict").toEqual([expect.stringContaining("still made up: Quit, Sex, Age")]);
});

test("a refusal is not green in Why, in How sure, or where a bundle only scores", async () => {
  const page = await visit(`${WORKER}#model=credit-linear&view=why`);
  await choose(page, "Class whose score is explained", "bad");
  await shown(page, ".sheet h3").toEqual(["What makes up the raw score of bad"]);
  await shown(page, GREEN).toEqual([]);
  await page.goto(`${WORKER}#model=credit-linear&view=sure`);
  await shown(page, ".verdict strong").toEqual(["The decision is firm."]);
  await shown(page, GREEN).toEqual([]);

  const bare = await visit(await serveOnNode({ bare: await scoreOnly(2) }));
  await shown(bare, ".verdict strong").toEqual(["This bundle only scores."]);
  await shown(bare, GREEN).toEqual([]);
});

test("the best features to remove get no tick if the decision survives them", async () => {
  const page = await visit(`${WORKER}#view=why`);
  await field(page, "Duration").fill("72");
  await field(page, "Amount").fill("15000");
  await page.getByText("What undoes it").click();
  await choose(page, "How many features", "1 feature");
  await shown(page, ".verdict.doubt").toEqual([expect.stringContaining("they do not undo the decision")]);
  await shown(page, GREEN).toEqual([]);
});
