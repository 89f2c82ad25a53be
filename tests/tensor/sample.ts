// One program with every operator and two run-time sizes. Its numbers are made without any function that could differ
// between machines.
import { createRandom } from "../../src/core/random.ts";
import { ProgramBuilder } from "../../src/tensor/builder.ts";
import { filled } from "./tensors.ts";

export function sampleProgram() {
  const random = createRandom(1);
  const b = new ProgramBuilder();
  const weight = (...shape) => b.weight(shape, filled(shape, () => random() - 0.5).data);

  const image = b.input("image", ["batch", 6, 6, 2]);
  const fine = b.conv(image, weight(3, 3, 1, 6), { padding: "same", groups: 2, bias: weight(6) });
  const coarse = b.pool("max", b.unary("silu", b.groupNorm(fine, 2, weight(6), weight(6))), 2);
  const joined = b.concat([b.upsample(coarse, 2), b.slice(fine, -1, 1, 4)], -1);
  const summary = b.dense(b.reduce("mean", b.reshape(joined, ["batch", -1, 9]), 1), weight(9, 6), weight(6));

  const tokens = b.input("tokens", ["batch", "length"]);
  const embedded = b.conv(b.take(weight(5, 6), tokens), weight(2, 6, 6), { padding: [[2, 0]], dilation: 2 });
  const x = b.binary(
    "add",
    embedded,
    b.broadcast(b.reshape(summary, ["batch", 1, 6]), ["batch", "length", 6]),
  );
  const mask = b.reshape(tokens, ["batch", 1, "length"]);
  const attended = b.attention(x, x, x, { heads: 2, causal: true, mask });
  const hidden = b.unary("gelu", b.layerNorm(attended, weight(6), weight(6)));
  const affinity = b.softmax(b.matmul(hidden, b.transpose(x, [0, 2, 1])), mask);
  return b.finish({ summary, affinity, total: b.reduce("sum", hidden, 1) });
}

/** The rows of a smaller batch are the first of a larger one. */
export function sampleInputs(batch, length, seed = 2) {
  const [pixels, tokens] = [createRandom(seed), createRandom(seed + 1)];
  return {
    image: filled([batch, 6, 6, 2], pixels),
    tokens: filled([batch, length], () => Math.floor(5 * tokens())),
  };
}

/** Of the bits that the sample gives for a batch of 3 and a length of 7. Node and workerd are both held to it. */
export const SAMPLE_DIGEST = -1306521005;

export function digestOf(outputs) {
  const words = Object.values(outputs).flatMap(({ data }) => [...new Int32Array(data.buffer)]);
  return words.reduce((digest, word) => (Math.imul(digest, 31) + word) | 0, 0);
}
