import { setTimeout as sleep } from "node:timers/promises";
import { getPlatformProxy } from "wrangler";
import { OFFLINE } from "../../../scripts/local.ts";

/** Gives a store a history: new versions, a return to an old one, a shared bundle, and deletions. */
export async function fillStore(admin, { forest, tree, hyperplanes, network }) {
  const pushes = [
    ["loans", forest],
    ["exam", tree],
    ["exam", hyperplanes],
    ["exam", network],
    ["exam", hyperplanes],
    ["Exam_2.old-1", network],
    ["Exam_2.old-1", tree],
    ["deleted", tree],
  ];
  for (const [name, bundle] of pushes) {
    await admin.push(name, bundle);
    // Versions are ordered by the millisecond in which they were stored.
    await sleep(5);
  }
  await admin.remove("deleted");
  await admin.remove("Exam_2.old-1", (await admin.versions("Exam_2.old-1"))[1].version);

  const models = await admin.models();
  const [versions, descriptions] = [{}, {}];
  for (const { name } of models) {
    versions[name] = await admin.versions(name);
    for (const { version } of versions[name])
      descriptions[version] = (await admin.ask(name, "describe", {}, { version })).answer;
  }
  return { models, versions, descriptions };
}

/** Every object that the release leaves in a local R2 bucket, and what it says of them. */
export async function makeBucket({ modules }, bundles) {
  Object.assign(process.env, OFFLINE);
  const { env, dispose } = await getPlatformProxy({ persist: false });
  try {
    const bucket = env.ELSEWISE_MODELS;
    const app = modules["./worker"].createApp({ log: () => {} });
    const fetch = (request) => app.fetch(request, { ELSEWISE_MODELS: bucket, ELSEWISE_ADMIN_TOKEN: "admin" });
    const admin = modules["./client"].createClient({ url: "http://localhost", token: "admin", fetch });
    const store = await fillStore(admin, bundles);
    const objects = [];
    for (const { key } of (await bucket.list()).objects) {
      const object = await bucket.get(key);
      const { uploaded, customMetadata, httpMetadata, checksums } = object;
      const base64 = Buffer.from(await object.arrayBuffer()).toString("base64");
      objects.push({
        key,
        uploaded,
        customMetadata,
        httpMetadata,
        sha256: checksums.toJSON().sha256,
        base64,
      });
    }
    return { store, objects };
  } finally {
    await dispose();
  }
}
