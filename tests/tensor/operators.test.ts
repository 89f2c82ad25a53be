import { defaultDevice, numpy as np } from "@jax-js/jax";
import { expect, test } from "vitest";
import { ProgramBuilder } from "../../src/tensor/builder.ts";
import { nodeSchema } from "../../src/tensor/program.ts";
import { loadProgram } from "../../src/tensor/runtime.ts";
import { createSampler } from "../model/random-model.ts";
import { CASES } from "./cases.ts";
import { expectClose, filled } from "./tensors.ts";

// This back end computes with JavaScript's own functions, and compiles nothing.
defaultDevice("cpu");

/** The families share their loops, so each member needs fewer draws. */
const drawsOf = (name) => (name.includes(" ") ? 8 : 40);

test("every operator and every function has a case", () => {
  const names = nodeSchema.options.flatMap(
    ({ shape: { op, fn } }) => fn?.options.map((name) => `${op.value} ${name}`) ?? op.value,
  );
  // Each case takes its arguments both as inputs and as weights.
  expect([...Object.keys(CASES), "input", "weight"].sort()).toEqual(names.sort());
});

test.each(Object.keys(CASES))("%s agrees with jax-js", async (name) => {
  const sampler = createSampler([...name].reduce((seed, letter) => seed + letter.charCodeAt(0), 0));
  for (let draw = 0; draw < drawsOf(name); draw++) {
    const { args, build, reference } = CASES[name](sampler);
    const label = `draw ${draw}, of ${JSON.stringify(args.map(({ shape }) => shape))}`;
    const result = reference(...args.map(({ shape, data }) => np.array(data, { shape })));
    const expected = { shape: result.shape, data: result.dataSync() };

    const builder = new ProgramBuilder();
    const [inputs, poisoned] = [{}, {}];
    const values = args.map(({ shape, data }, i) => {
      if (sampler.chance(0.4)) return builder.weight(shape, data);
      [inputs[`x${i}`], poisoned[`x${i}`]] = [args[i], filled(shape, () => Number.NaN)];
      return builder.input(`x${i}`, shape);
    });
    const y = build(builder, ...values);
    expect(y.shape, label).toEqual(expected.shape);
    // The arguments lie beside the result, so they show a store that strays.
    const network = await loadProgram(
      builder.finish({ y, ...Object.fromEntries(values.map((value, i) => [`x${i}`, value])) }),
    );
    // This leaves NaN wherever a kernel might read what it has not written.
    network.run(poisoned);
    const outputs = network.run(inputs);
    expectClose(outputs.y, expected, label);
    for (const [i, arg] of args.entries()) expectClose(outputs[`x${i}`], arg, label);
  }
});
