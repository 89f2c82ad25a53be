// Small bundles that between them have every kind of section.
import { readFileSync } from "node:fs";
import { Link } from "../../assembly/core/abi.ts";
import { pack } from "../../src/index.ts";
import { ARMS, bundleOfFit, DOSE, fitOf, withMisfit } from "../capabilities/outcome/fits.ts";
import { createRobustWorld } from "../capabilities/robust/reference.ts";
import { bundleOf, randomModel } from "../model/random-model.ts";

const catboost = (path) => readFileSync(`tests/fixtures/catboost/${path}`);
const uncertainty = (name) =>
  Uint8Array.from(readFileSync(`tests/released/fixtures/format-1/uncertainty/${name}.bin`));
const released = (name) => Uint8Array.from(readFileSync(`tests/released/fixtures/format-1/${name}.bin`));
const packCatboost = (name) =>
  pack({
    model: catboost(`1.2-${name}/model.json`),
    data: catboost("data.csv"),
    features: { constraints: { count: { direction: "increase" } } },
    maxRegions: 20,
  });

export const SAMPLES = {
  "a forest with regions": await packCatboost("statistics"),
  combinations: await packCatboost("combinations"),
  "zero bands": await bundleOf(randomModel("zero bands", 1, { link: Link.OneVersusAll })),
  "linear leaves": await bundleOf(randomModel("linear leaves", 2, { link: Link.Softplus })),
  "oblique linear leaves": await bundleOf(randomModel("oblique linear leaves", 5, { link: Link.Identity })),
  "a linear model": await bundleOf(randomModel("linear", 3, { precision: "single" })),
  "a network": await bundleOf(randomModel("network", 4, { link: Link.Softmax })),
  "a linear model's Hessian": (await createRobustWorld(1)).bytes,
  "a network's Hessian": (await createRobustWorld(0, { kind: "network" })).bytes,
  "a fit to doses": await bundleOfFit(withMisfit(fitOf(DOSE, { size: { depth: 2, width: 4 } }))),
  "a fit to arms": await bundleOfFit(fitOf(ARMS, { estimator: "bi-level" })),
  "refits of classes": uncertainty("classes"),
  "refits of values": uncertainty("values"),
  "a distribution": uncertainty("distribution"),
  "an optimal tree": released("1-tree"),
  "an autoencoder": released("1-autoencoder"),
};
