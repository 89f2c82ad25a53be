import { describe, expect, onTestFinished, test, vi } from "vitest";
import credit from "../../../dist/examples/credit.bin";
import { instance } from "../../../examples/credit/request.json";
import { sha256 } from "../../../src/bundle/version.ts";
import { bucket, bucketWith, service, variant } from "./service.ts";

const [first, second] = await Promise.all([variant(1), variant(2)]);
const [v1, v2] = await Promise.all([first, second].map(sha256));
const said = async (client, options = {}) => {
  const { answer, version } = await client.ask("loan", "predict", { instance }, options);
  return [answer.class, version];
};

describe("versions", () => {
  test("a name points to the latest, and a request can pin an earlier one", async () => {
    const { admin, api, send } = service();
    expect((await send("admin", "PUT", "/v1/models/loan", first)).status).toBe(201);
    expect(await said(api)).toEqual(["bad1", v1]);
    expect(await admin.push("loan", second)).toEqual({
      name: "loan",
      version: v2,
      bytes: second.length,
      previous: v1,
    });
    expect(await said(api)).toEqual(["bad2", v2]);
    expect(await said(api, { version: v1 })).toEqual(["bad1", v1]);
    expect((await api.versions("loan")).map(({ version }) => version)).toEqual([v2, v1]);
    expect(await api.models()).toContainEqual({ name: "loan", version: v2, source: "stored" });
    expect(await admin.pull("loan", v1)).toEqual(first);
  });

  test("an earlier version can be made the latest again, and is not written twice", async () => {
    const { admin, api } = service();
    for (const bundle of [first, second]) await admin.push("loan", bundle);
    const before = await api.versions("loan");
    await admin.push("loan", v1);
    expect(await said(api)).toEqual(["bad1", v1]);
    expect(await api.versions("loan")).toEqual(before.toReversed());
  });

  test("a version belongs to its name", async () => {
    const { admin, api } = service();
    await admin.push("loan", first);
    await admin.push("loan.2", second);
    await expect(said(api, { version: v2 })).rejects.toMatchObject({ code: "unknown-version" });
    await expect(api.ask("credit", "describe", {}, { version: v1 })).rejects.toMatchObject({
      code: "unknown-version",
    });
    await expect(api.ask("laon", "describe", {})).rejects.toMatchObject({ code: "unknown-model" });
  });

  test("another isolate sees a new version, or a deletion, within ten seconds", async () => {
    vi.useFakeTimers({ toFake: ["Date"] });
    onTestFinished(() => vi.useRealTimers());
    const [here, there] = [service(), service()];
    await here.admin.push("loan", first);
    expect(await said(there.api)).toEqual(["bad1", v1]);
    await here.admin.push("loan", second);
    vi.advanceTimersByTime(10_000);
    expect(await said(there.api)).toEqual(["bad2", v2]);
    await here.admin.remove("loan");
    vi.advanceTimersByTime(10_000);
    await expect(said(there.api)).rejects.toMatchObject({ code: "unknown-model" });
  });

  test("a bucket in layout 1 is read", async () => {
    const { api } = service();
    await bucket.put(`v1/bundles/loan/${v1}`, first);
    await bucket.put("v1/names/loan", "", { customMetadata: { version: v1, bytes: String(first.length) } });
    expect(await said(api)).toEqual(["bad1", v1]);
  });
});

describe("a push that fails leaves the model as it was", () => {
  test.each([
    ["a bundle that is cut off", second.slice(0, 5000), "invalid-bundle"],
    ["a changed byte", second.with(9000, second[9000] ^ 1), "invalid-bundle"],
    ["a table", new TextEncoder().encode("a,b\n1,2"), "invalid-bundle"],
    ["nothing", new Uint8Array(), "invalid-bundle"],
    ["21 MiB", new Uint8Array(21 * 2 ** 20), "body-too-large"],
    ["a version that it never had", v2, "unknown-version"],
  ])("%s", async (_, bundle, code) => {
    const { admin, api } = service();
    await admin.push("loan", first);
    await expect(admin.push("loan", bundle)).rejects.toMatchObject({ code });
    expect(await said(api)).toEqual(["bad1", v1]);
    expect(await api.versions("loan")).toHaveLength(1);
  });

  test("a store that fails, whose cause is logged", async () => {
    await service().admin.push("loan", first);
    const { admin, api, log } = service({
      ELSEWISE_MODELS: bucketWith({ put: () => Promise.reject(new Error("(10043)")) }),
    });
    await expect(admin.push("loan", second)).rejects.toMatchObject({ code: "unavailable" });
    expect(log[0]).toMatchObject({ status: 503, cause: "Error: (10043)" });
    expect(await said(api)).toEqual(["bad1", v1]);
  });
});

test("a write that R2 finds too soon after the last is made again", async () => {
  const put = vi
    .fn((...args) => bucket.put(...args))
    .mockRejectedValueOnce(new Error("put: too fast (10058)"));
  const { admin, api } = service({ ELSEWISE_MODELS: bucketWith({ put }) });
  await admin.push("loan", first);
  expect(await said(api)).toEqual(["bad1", v1]);
});

describe("while R2 fails", () => {
  /** A service with "loan" loaded, on a bucket whose `head` can be made to fail, and a clock that can be moved on. */
  async function serving() {
    vi.useFakeTimers({ toFake: ["Date"] });
    onTestFinished(() => vi.useRealTimers());
    const head = vi.fn((key) => bucket.head(key));
    const [elsewhere, here] = [service(), service({ ELSEWISE_MODELS: bucketWith({ head }) })];
    await elsewhere.admin.push("loan", first);
    await said(here.api);
    const later = () => vi.advanceTimersByTime(10_000);
    const fail = () => head.mockRejectedValue(new Error("head: unavailable (10043)"));
    return { ...here, admin: elsewhere.admin, head, later, fail };
  }

  test.each(["(10001)", "(10043)", "(10054)", "Network connection lost."])(
    "every kind of call is made again after %s",
    async (message) => {
      const flaky = ["head", "get", "put", "delete", "list"].map((name) => [
        name,
        vi.fn((...args) => bucket[name](...args)).mockRejectedValueOnce(new Error(`${name}: ${message}`)),
      ]);
      const { admin, api } = service({ ELSEWISE_MODELS: Object.fromEntries(flaky) });
      await admin.push("loan", first);
      expect(await said(api)).toEqual(["bad1", v1]);
      await admin.remove("loan");
      expect((await bucket.list()).objects).toEqual([]);
    },
  );

  test("a fault that cannot pass is not tried again", async () => {
    const head = vi.fn().mockRejectedValue(new Error("head: no such bucket (10006)"));
    const { api } = service({ ELSEWISE_MODELS: bucketWith({ head }) });
    await expect(said(api)).rejects.toMatchObject({ code: "unavailable" });
    expect(head).toHaveBeenCalledOnce();
  });

  test("a loaded model answers, by name or by pin, and a push is seen once R2 is back", async () => {
    const { api, admin, guest, log, head, later, fail } = await serving();
    await admin.push("loan", second);
    fail();
    later();
    expect(await said(api)).toEqual(["bad1", v1]);
    expect(log.at(-1)).toMatchObject({ status: 200, cause: expect.stringContaining("10043") });
    head.mockClear();
    await said(api);
    expect(head).not.toHaveBeenCalled();
    expect(await said(api, { version: v1 })).toEqual(["bad1", v1]);
    await expect(said(api, { version: v2 })).rejects.toMatchObject({ code: "unavailable" });
    await expect(said(guest)).rejects.toMatchObject({ code: "unauthorized" });
    head.mockReset();
    later();
    expect(await said(api)).toEqual(["bad2", v2]);
    expect(log.at(-1).cause).toBeUndefined();
  });

  test("so it does when R2 never answers", async () => {
    const { api, head, later } = await serving();
    vi.useFakeTimers({ toFake: ["Date", "setTimeout", "clearTimeout"], now: Date.now() + 10_000 });
    head.mockImplementation(() => new Promise(() => queueMicrotask(later)));
    expect(await said(api)).toEqual(["bad1", v1]);
  });

  test("a model that was seen to be deleted does not come back", async () => {
    const { api, admin, later, fail } = await serving();
    await said(api, { version: v1 });
    await admin.remove("loan");
    later();
    await expect(said(api)).rejects.toMatchObject({ code: "unknown-model" });
    fail();
    for (const version of [undefined, v1])
      await expect(said(api, { version })).rejects.toMatchObject({ code: "unavailable" });
  });
});

test("a listing follows R2's pages", async () => {
  const { admin } = service({
    ELSEWISE_MODELS: bucketWith({ list: (options) => bucket.list({ ...options, limit: 1 }) }),
  });
  for (const name of ["a", "b", "c"]) await admin.push(name, first);
  expect((await admin.models()).map(({ name }) => name)).toEqual(["credit", "a", "b", "c"]);
});

test.each(["a/b", "a b", "é", ".hidden", "x".repeat(65), "credit"])(
  "nothing is stored as %j",
  async (name) => {
    await expect(service().admin.push(name, first)).rejects.toMatchObject({
      code: "invalid-request",
      field: "name",
    });
    expect((await bucket.list()).objects).toEqual([]);
  },
);

test("without a bucket, a push says what to bind", async () => {
  const { admin } = service({ ELSEWISE_MODELS: undefined });
  await expect(admin.push("loan", credit)).rejects.toThrow("ELSEWISE_MODELS");
});

describe("deleting", () => {
  test("a model removes every version of it, and of no other", async () => {
    const { admin, api } = service();
    for (const [name, bundle] of [
      ["loan", first],
      ["loan", second],
      ["loan2", first],
    ])
      await admin.push(name, bundle);
    await said(api, { version: v1 });
    await admin.remove("loan");
    await expect(said(api, { version: v1 })).rejects.toMatchObject({ code: "unknown-model" });
    await expect(admin.remove("loan")).rejects.toMatchObject({ code: "unknown-model" });
    expect((await bucket.list()).objects.map(({ key }) => key)).toEqual([
      `v1/bundles/loan2/${v1}`,
      "v1/names/loan2",
    ]);
  });

  test("one version spares the latest", async () => {
    const { admin, api } = service();
    for (const bundle of [first, second]) await admin.push("loan", bundle);
    await expect(admin.remove("loan", v2)).rejects.toThrow("latest version");
    await admin.remove("loan", v1);
    expect((await api.versions("loan")).map(({ version }) => version)).toEqual([v2]);
  });

  test("can be finished after it was cut short", async () => {
    const { admin } = service();
    await admin.push("loan", first);
    await bucket.delete("v1/names/loan");
    await admin.remove("loan");
    expect((await bucket.list()).objects).toEqual([]);
  });
});

test("concurrent cold requests read a bundle once", async () => {
  await service().admin.push("loan", first);
  const get = vi.fn((key) => bucket.get(key));
  const { api } = service({ ELSEWISE_MODELS: bucketWith({ get }) });
  const answers = await Promise.all(Array.from({ length: 20 }, () => said(api)));
  expect(answers).toEqual(Array(20).fill(["bad1", v1]));
  expect(get).toHaveBeenCalledOnce();
});
