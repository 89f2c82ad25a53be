import * as fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import credit from "../../../dist/examples/credit.bin";
import request from "../../../examples/credit/request.json";
import { EngineCache } from "../../../functions/models/cache.ts";
import { prepare } from "../../../src/library/task.ts";

const at = (version) => ({ version, bytes: credit.byteLength });
const read = async () => credit;

async function weight() {
  const cache = new EngineCache(Infinity);
  prepare(await cache.get(at("a"), read), "recourse", request).run();
  return cache.bytes;
}

test("it stays within its bytes, though kernels grow after they are loaded", async () => {
  const capacity = 3.5 * (await weight());
  const property = fc.asyncProperty(
    fc.array(fc.tuple(fc.constantFrom(..."abcdefgh"), fc.boolean())),
    async (uses) => {
      const cache = new EngineCache(capacity);
      for (const [version, works] of uses) {
        const engine = await cache.get(at(version), read);
        if (works) prepare(engine, "recourse", request).run();
        cache.trim();
        expect(cache.bytes).toBeLessThanOrEqual(capacity);
        expect(await cache.get(at(version), read)).toBe(engine);
      }
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 10 });
});

test("the bundle that was used longest ago goes first", async () => {
  const cache = new EngineCache(2 ** 30);
  const [a, b] = [await cache.get(at("a"), read), await cache.get(at("b"), read)];
  await cache.get(at("a"), read);
  cache.trim(2 ** 30 - cache.bytes + 1);
  expect(await cache.get(at("a"), read)).toBe(a);
  expect(await cache.get(at("b"), read)).not.toBe(b);
});

test("a load that fails is not remembered, and those who waited try for themselves", async () => {
  const cache = new EngineCache(2 ** 30);
  const failing = cache.get(at("a"), () => Promise.reject(new Error("lost")));
  const waiting = cache.get(at("a"), read);
  await expect(failing).rejects.toThrow("lost");
  expect((await waiting).bundle.classes).toEqual(["bad", "good"]);
});

test("a load that never ends holds others up for ten seconds at most", async () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => vi.useRealTimers());
  const cache = new EngineCache(2 ** 30);
  cache.get(at("a"), () => new Promise(() => {}));
  const waiting = cache.get(at("a"), read);
  vi.advanceTimersByTime(10_001);
  expect((await waiting).bundle.classes).toEqual(["bad", "good"]);
});

test("bundles that would not fit together are read one after another", async () => {
  const cache = new EngineCache(4 * credit.byteLength);
  let [reading, most] = [0, 0];
  const slow = async () => {
    most = Math.max(most, ++reading);
    await new Promise((resume) => setTimeout(resume, 5));
    reading--;
    return credit;
  };
  await Promise.all([..."abcd"].map((version) => cache.get(at(version), slow)));
  expect(most).toBe(1);
});
