// The fixtures of every release, and what it takes for today's answer to be the same as one of theirs.
import { expect } from "vitest";

const RECORDS = import.meta.glob("./fixtures/[0-9]*/*.json", { eager: true, import: "default" });

/** Each release's version, with its record of this name. */
export function recordsOf(name) {
  const found = Object.entries(RECORDS).filter(([path]) => path.endsWith(`/${name}.json`));
  return found.map(([path, record]) => [path.split("/")[2], record]);
}

export const pathOf = (version, file) => `tests/released/fixtures/${version}/${file}`;

/**
 * For `toMatchObject`, since an answer may gain fields. A bundle may also gain operations, an error may be reworded,
 * and a number may move in its last digits.
 */
export function like(answer) {
  return JSON.parse(JSON.stringify(answer), (key, value) => {
    if (key === "operations") return expect.arrayContaining(value);
    if (key === "detail") return expect.any(String);
    return typeof value === "number" ? expect.closeTo(value, 9) : value;
  });
}

/** The store lists what the release listed, and serves every version: its very bytes, and answers from it. */
export async function expectStore(admin, { models, versions, descriptions }) {
  expect(await admin.models()).toMatchObject(models);
  for (const { name, version: latest } of models) {
    expect(await admin.versions(name)).toMatchObject(versions[name]);
    expect((await admin.ask(name, "describe", {})).version).toBe(latest);
    for (const { version } of versions[name]) {
      const hash = new Uint8Array(await crypto.subtle.digest("SHA-256", await admin.pull(name, version)));
      expect(Array.from(hash, (byte) => byte.toString(16).padStart(2, "0")).join("")).toBe(version);
      const reply = await admin.ask(name, "describe", {}, { version });
      expect(reply).toMatchObject({ version, answer: like(descriptions[version]) });
    }
  }
}

/** A name can be pointed back to an old version, and loses none by it. */
export async function expectRollback(admin, { versions }) {
  const [latest, ...earlier] = versions.exam;
  const oldest = earlier.at(-1);
  expect(await admin.push("exam", oldest.version)).toMatchObject({ previous: latest.version });
  const after = await admin.versions("exam");
  expect(after[0]).toMatchObject(oldest);
  expect(after).toHaveLength(versions.exam.length);
}
