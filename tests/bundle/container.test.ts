import { describe, expect, test } from "vitest";
import { FORMAT_VERSION, jsonSection, readContainer, writeContainer } from "../../src/bundle/container.ts";
import { load } from "../../src/index.ts";
import { decodeBundle, encodeBundle } from "../../src/library/bundles.ts";
import { SAMPLES } from "./samples.ts";

const SAMPLE = SAMPLES["a forest with regions"];
const refusal = (message) => ({
  code: "invalid-bundle",
  field: "bundle",
  message: expect.stringMatching(message),
});

async function edited(bytes, edit) {
  const sections = await readContainer(bytes);
  edit(sections);
  return writeContainer(sections);
}

test.each(Object.keys(SAMPLES))("%s is written again byte for byte", async (name) => {
  expect(Buffer.from(await encodeBundle(await decodeBundle(SAMPLES[name]))).equals(SAMPLES[name])).toBe(true);
});

test("sections of every type and of odd lengths come back as they went in", async () => {
  const sections = new Map([
    ["text", jsonSection("é")],
    ["integers", Int32Array.of(-1, 2 ** 31 - 1, 3)],
    ["none", new Int32Array(0)],
    ["doubles", Float64Array.of(9, -0, Number.NaN, 5e-324).subarray(1)],
  ]);
  expect(await readContainer(await writeContainer(sections))).toEqual(sections);
});

test("a bundle is read from a buffer, or from a view at an odd place that is then overwritten", async () => {
  const wanted = await decodeBundle(SAMPLE);
  expect(await decodeBundle(SAMPLE.slice().buffer)).toEqual(wanted);
  const view = Buffer.concat([Buffer.of(7), SAMPLE]).subarray(1);
  const reading = decodeBundle(view);
  view.fill(0);
  expect(await reading).toEqual(wanted);
});

describe("what a later release may add", () => {
  test("unknown sections and fields are passed over", async () => {
    const later = await edited(SAMPLE, (sections) => {
      const schema = JSON.parse(new TextDecoder().decode(sections.get("schema")));
      sections.set("schema", jsonSection({ ...schema, units: ["m"] }));
      sections.set("later", jsonSection({ size: 1 })).set("later.values", Float64Array.of(1));
    });
    expect(await decodeBundle(later)).toEqual(await decodeBundle(SAMPLE));
  });

  test("a model that needs an unknown part is refused, not scored without it", async () => {
    const later = await edited(SAMPLE, (sections) => {
      const model = JSON.parse(new TextDecoder().decode(sections.get("model")));
      sections.set("model", jsonSection({ ...model, needs: [...model.needs, "kernels"] }));
    });
    await expect(load(later)).rejects.toMatchObject(refusal(/"kernels".*Upgrade/));
  });

  test("another version is refused with both numbers", async () => {
    const later = SAMPLE.slice();
    later[8] = 7;
    await expect(load(later)).rejects.toMatchObject(refusal(`version 7.* version ${FORMAT_VERSION}`));
  });
});

describe("accidents", () => {
  test("every cut-off is named as one", async () => {
    const small = SAMPLES["a linear model"];
    for (let length = 1; length < small.length; length++) {
      const { message } = await load(small.subarray(0, length)).catch((error) => error);
      if (!message?.includes(`cut off after ${length} `)) expect.fail(`${length} bytes: ${message}`);
    }
  });

  test("a flipped bit is noticed in every part of the file", async () => {
    for (let at = 0; at < SAMPLE.length; at += at < 64 ? 1 : 37) {
      const flipped = SAMPLE.slice();
      flipped[at] ^= 1 << (at % 8);
      await expect(load(flipped), `byte ${at}`).rejects.toMatchObject(refusal(/./));
    }
  });

  test.each([
    ["nothing", new Uint8Array(0), /is empty/],
    ["a model file", Buffer.from('{"learner": {}}'), /not a bundle.*pack/],
    ["text", Buffer.from(SAMPLE).toString(), /must be bytes/],
    ["a bundle with a line break added", Buffer.concat([SAMPLE, Buffer.from("\n")]), /were written/],
  ])("%s is refused for what it is", async (_, bytes, message) => {
    await expect(load(bytes)).rejects.toMatchObject(refusal(message));
  });

  test.each(Object.keys(SAMPLES))("no section of %s can be lost unnoticed", async (name) => {
    // Without its first section a capability is absent, which is no fault.
    const needed = [...(await readContainer(SAMPLES[name])).keys()].filter(
      (key) =>
        !/^(model|covers|regions|rows|curvature|outcome|posterior|distribution|tree|autoencoder)$/.test(key),
    );
    for (const key of needed) {
      const lacking = await edited(SAMPLES[name], (sections) => sections.delete(key));
      await expect(load(lacking), key).rejects.toMatchObject(refusal(`its ${key} section is absent`));
    }
  });
});
