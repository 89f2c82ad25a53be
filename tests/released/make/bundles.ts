// Small bundles that between them have every part, and requests for every operation.
import { readFileSync } from "node:fs";
import { join } from "node:path";

export const LOAN = { rate: 1.76, town: "None", count: 3, grade: 30, owner: false };
export const PERSON = { x: -1, kind: "a" };
export const PEOPLE = [PERSON, { x: 0.4, kind: "b" }, { x: -0.3, kind: "b" }, { x: -1.2, kind: "a" }];

const TABLE = [
  "x,kind,treated,y,passed",
  ...Array.from({ length: 60 }, (_, row) => {
    const [x, kind, treated] = [((row * 17) % 31) / 10 - 1.5, row % 3 ? "a" : "b", row % 2];
    const y = x + Number(kind === "b") + ((row * 7) % 11) / 10;
    return [x.toFixed(1), kind, treated, (y + treated).toFixed(1), y > 0.8 ? "yes" : "no"].join(",");
  }),
].join("\n");

/** The table with these columns alone. */
export function columns(...names) {
  const lines = TABLE.split("\n").map((line) => line.split(","));
  return lines.map((cells) => names.map((name) => cells[lines[0].indexOf(name)]).join(",")).join("\n");
}

export async function makeBundles({ root, modules }) {
  const [{ pack }, training] = [modules["."], modules["./train"]];
  const catboost = (file) => readFileSync(join(root, "tests/fixtures/catboost", file));
  const packed = (name, options) =>
    pack({
      model: catboost(`1.2-${name}/model.json`),
      data: catboost("data.csv"),
      maxRegions: 20,
      ...options,
    });
  const passed = { data: columns("x", "kind", "passed"), label: "passed" };
  return {
    forest: await packed("statistics", {
      features: {
        constraints: { count: { direction: "increase" } },
        links: [{ feature: "rate", atMost: "count" }],
      },
      sampleRows: 3,
    }),
    combinations: await packed("combinations"),
    tree: await training.fit({ method: "optimal-tree", ...passed, maxDepth: 2, complexity: 0.01 }),
    hyperplanes: await training.fit({
      method: "optimal-tree",
      ...passed,
      maxDepth: 1,
      complexity: 0,
      hyperplanes: true,
    }),
    network: await training.fit({ method: "mlp", ...passed, hidden: [4], realPlans: true }),
    refits: await training.fit({ method: "predictive-clt", ...passed }),
    distribution: await training.fit({ method: "moment-martingale", data: columns("y"), column: "y" }),
    outcome: await training.fit({
      method: "quantile",
      data: columns("x", "treated", "y"),
      treatment: "treated",
      outcome: "y",
    }),
    autoencoder: await training.fit({
      method: "forest-autoencoder",
      data: columns("x", "kind"),
      dimensions: 2,
      trees: 4,
    }),
  };
}

const yes = { instance: PERSON, target: { class: "yes" } };
const treated = { x: 0.2, treated: 0, y: 0.9 };
const limits = { input: 10, output: 10, confidence: 0.5 };

/** By bundle: operations and their requests. Each bundle is also described. */
const QUESTIONS = {
  forest: [
    ["predict", { instance: LOAN }],
    ["recourse", { instance: LOAN, target: { class: "bad" }, count: 2, explain: ["ranges"] }],
    ["recourse", { instance: LOAN, target: { class: "bad" }, search: "live" }],
    ["attribute", { instance: LOAN, method: "sufficiency", size: 2 }],
  ],
  combinations: [["predict", { instance: LOAN }]],
  tree: [
    ["tree", {}],
    ["recourse", yes],
    ["attribute", { instance: PERSON }],
    ["population", { rows: PEOPLE, target: { class: "yes", shift: 0.3 }, limits, effort: 0.1 }],
    ["population", { rows: PEOPLE, target: { class: "yes", rate: 0.75 }, effort: 0.1 }],
  ],
  hyperplanes: [
    ["tree", {}],
    ["recourse", yes],
  ],
  network: [
    ["predict", { instance: PERSON }],
    ["recourse", { ...yes, search: "rows" }],
    ["attribute", { instance: PERSON, method: "comprehensiveness", size: 1 }],
  ],
  refits: [
    ["uncertainty", { instance: PERSON, level: 0.9, along: "kind" }],
    ["recourse", { ...yes, minRefitShare: 0.8 }],
    ["recourse", { ...yes, robustness: { epsilon: 0.01, ridge: 0.01 } }],
  ],
  distribution: [["distribution", { quantiles: [0.3], atMost: [1] }]],
  outcome: [
    ["outcome", { instance: treated, treatments: [0, 1] }],
    ["treatment", { instance: treated, target: { ranges: [[1.2, null]] } }],
  ],
  autoencoder: [
    ["encode", { rows: PEOPLE }],
    ...["neighbours", "relabelling", "lasso"].map((decoder) => ["decode", { codes: [[0.5, -0.5]], decoder }]),
  ],
};

const ASKED = new Set(["describe", ...Object.values(QUESTIONS).flatMap((all) => all.map(([name]) => name))]);

export async function answersOf({ modules }, bundles) {
  const answers = [];
  for (const [bundle, questions] of Object.entries(QUESTIONS)) {
    const explainer = await modules["."].load(bundles[bundle]);
    for (const [operation, request] of [["describe", {}], ...questions])
      answers.push({ bundle, operation, request, answer: explainer[operation](request) });
    const unasked = Object.keys(explainer).filter((name) => !ASKED.has(name));
    if (unasked.length > 0) throw new Error(`Add a request for ${unasked.join(" and ")}.`);
  }
  return answers;
}
