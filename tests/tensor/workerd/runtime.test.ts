import { expect, test } from "vitest";
import { readContainer, writeContainer } from "../../../src/bundle/container.ts";
import { programSections, readProgram } from "../../../src/tensor/check.ts";
import { loadProgram } from "../../../src/tensor/runtime.ts";
import { digestOf, SAMPLE_DIGEST, sampleInputs, sampleProgram } from "../sample.ts";

test("a program from a bundle's container gives the same bits in workerd as in Node", async () => {
  expect(navigator.userAgent).toBe("Cloudflare-Workers");
  const bytes = await writeContainer(programSections("sample", sampleProgram()));
  const network = await loadProgram(readProgram("sample", await readContainer(bytes)));
  expect(digestOf(network.run(sampleInputs(3, 7)))).toBe(SAMPLE_DIGEST);
});
