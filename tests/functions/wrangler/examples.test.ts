// Each example in workerd, started as its README says.
import { readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { createClient } from "../../../functions/client/index.ts";
import { version as engine } from "../../../package.json";
import { sha256 } from "../../../src/bundle/version.ts";
import { load } from "../../../src/index.ts";
import { BUNDLE, request } from "../../cli/command.ts";
import { localWorker } from "./worker.ts";

const { instance } = request;
const expected = (await load(readFileSync(BUNDLE))).recourse({ instance, target: { class: "good" } });
const [plan] = expected.counterfactuals;

async function start(name, ...others) {
  const { url, stop } = await localWorker({}, [`examples/embed/${name}/wrangler.toml`, ...others]);
  onTestFinished(stop);
  return {
    url,
    ask: async (instance) =>
      (await fetch(url, { method: "POST", body: JSON.stringify({ instance }) })).json(),
  };
}

test("load refuses with advice, and approves whoever follows it", async () => {
  const { ask } = await start("library");
  expect(await ask(instance)).toEqual({ approved: false, advice: plan.sentence });
  expect(await ask(plan.instance)).toEqual({ approved: true });
  expect(await ask({ ...instance, Agee: 1 })).toEqual({
    error: '"Agee" is not a feature. Did you mean "Age"?',
  });
});

test("createApp serves under its prefix, beside the host's own routes", async () => {
  const { url } = await start("mounted");
  const { answer } = await createClient({ url: `${url}/explain` }).ask("credit", "recourse", {
    instance,
    target: { class: "good" },
  });
  expect(answer).toEqual(expected);
  expect(await (await fetch(url)).text()).toContain("own site");
});

test("RPC gives the answer, where it came from, and an error's code", async () => {
  const { ask } = await start("rpc", "wrangler.toml");
  const version = await sha256(readFileSync(BUNDLE));
  expect(await ask(instance)).toEqual({ advice: plan.sentence, audit: { version, engine } });
  expect(await ask({ ...instance, Agee: 1 })).toMatchObject({
    code: "unknown-feature",
    field: "instance.Agee",
  });
});
