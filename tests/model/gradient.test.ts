import { expect, test } from "vitest";
import { Link } from "../../assembly/core/abi.ts";
import { Kernel } from "../../src/kernel/kernel.ts";
import { cellStarts } from "../../src/kernel/layout.ts";
import { ModelKernel } from "../../src/kernel/model-kernel.ts";
import { RowCodec } from "../../src/table/row-codec.ts";
import { scoresOf } from "./evaluate.ts";
import { compile, FEATURES, inputsOf, randomModel } from "./random-model.ts";

const WEIGHTS = [0.7, -1.3, 0.4];
const STEP = 1e-6;
/** No number lies near a threshold, and one is missing. */
const INSTANCE = { x0: 0.37, x1: null, x2: -1.11, town: "town 33", housing: "rent" };
/** The features and inputs of `housing`: the first level has no column. */
const [HOUSING, OWN, RENT] = [4, 4, 5];

async function gradientOf(source) {
  const kernel = await Kernel.create();
  const flat = compile(source);
  const model = new ModelKernel(kernel, flat);
  const starts = cellStarts(flat.forest);
  const [slopes, entries] = [FEATURES.length, starts.at(-1)].map((length) => kernel.allocate("f64", length));
  const weightsPtr = kernel.copyDoubles(WEIGHTS);
  new RowCodec(FEATURES).encode(Object.values(INSTANCE), model.row.view, "instance");
  model.predict();
  kernel.call.gradient(model.ptr, model.row.ptr, weightsPtr, slopes.ptr, entries.ptr);
  return { slopes: slopes.toArray(), housing: entries.toArray().slice(starts[HOUSING]) };
}

function difference(source, input) {
  const at = (shift) => {
    const inputs = inputsOf(INSTANCE);
    inputs[input] += shift;
    return scoresOf(source, inputs).reduce((sum, score, k) => sum + WEIGHTS[k] * score, 0);
  };
  return (at(STEP) - at(-STEP)) / (2 * STEP);
}

test.each(["linear", "network", "trees and network", "linear leaves"])(
  "the gradient of %s agrees with central differences",
  async (kind) => {
    for (let seed = 0; seed < 25; seed++) {
      const source = randomModel(kind, seed, { link: Link.Softmax });
      const { slopes, housing } = await gradientOf(source);
      const found = [...slopes, housing[1] - housing[0], housing[2] - housing[0]];
      const [x0, x1, x2, own, rent] = [0, 1, 2, OWN, RENT].map((input) => difference(source, input));
      expect(found, `seed ${seed}`).toEqual(
        [x0, x1, x2, 0, 0, own, rent].map((value) => expect.closeTo(value, 6)),
      );
    }
  },
);
