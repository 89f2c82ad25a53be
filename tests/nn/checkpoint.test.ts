import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { numpy as np } from "@jax-js/jax";
import { afterAll, expect, test } from "vitest";
import { Session } from "../../src/fit/session.ts";
import { checkpointFile } from "../../src/nn/checkpoint-file.ts";
import { dense, gelu, relu } from "../../src/nn/layers.ts";
import { declareNetwork } from "../../src/nn/network.ts";
import { tensor } from "../../src/nn/tensors.ts";
import { Trainer } from "../../src/nn/trainer.ts";
import { device, range } from "./mean.ts";

const folder = mkdtempSync(join(tmpdir(), "elsewise-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** Its batches are noisy, so a run that resumes must take up the random numbers too. */
function run(file, { activation = gelu, seed = 0, shift = 0, cutAt = Infinity, ...schedule } = {}) {
  const network = declareNetwork({ x: ["batch", 1] }, ({ x }) => ({
    y: x.through(dense(4), activation, dense(1)),
  }));
  const loss = (weights, [x, y]) => np.square(network.apply(weights, { x }).y.sub(y)).mean();
  const data = (rows, random) => [
    tensor([rows.length, 1], (at) => rows[at] / 20 + (random?.() ?? 0) / 10),
    tensor([rows.length, 1], (at) => shift + Math.sin(rows[at] / 10)),
  ];
  const heard = [];
  const onProgress = (done) => {
    if (done >= cutAt) throw new Error("cut");
    heard.push(done);
  };
  return new Trainer({ data, loss, score: loss }, new Session(device, seed, { onProgress }))
    .run(
      network.parameters,
      { training: range(0, 30), validation: range(30, 40) },
      { steps: 60, batchSize: 7, rate: 0.05, checks: 3, clipNorm: 0.5, averaging: 0.9, ...schedule },
      file && checkpointFile(join(folder, file), 8),
    )
    .then((trained) => ({ trained, heard }));
}

test("a run that is cut twice ends with the bytes of one that was not, and repeats no step", async () => {
  await expect(run("cut", { cutAt: 8 })).rejects.toThrow("cut");
  await expect(run("cut", { cutAt: 36 })).rejects.toThrow("cut");
  const { trained, heard } = await run("cut");
  expect(trained).toEqual((await run()).trained);
  expect(heard).toEqual([40, 48, 56, 60, 60]);
  expect(await run("cut")).toEqual({ trained, heard: [60] });
});

test.each([
  [{ activation: relu }, /another network/],
  [{ seed: 1 }, /another run/],
  [{ shift: 1 }, /another run/],
  [{ rate: 0.1 }, /another run/],
])("a run with %j refuses the checkpoint, and leaves it as it was", async (other, message) => {
  await run("other");
  const before = readFileSync(join(folder, "other"));
  await expect(run("other", other)).rejects.toThrow(message);
  expect(readFileSync(join(folder, "other"))).toEqual(before);
});

test("a damaged checkpoint is refused", async () => {
  await run("damaged");
  const bytes = readFileSync(join(folder, "damaged"));
  bytes[bytes.length >> 1] ^= 1;
  writeFileSync(join(folder, "damaged"), bytes);
  await expect(run("damaged")).rejects.toThrow(/damaged/);
});
