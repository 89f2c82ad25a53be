// Writes tests/released/fixtures/VERSION with a built checkout of that release. It needs PostgreSQL.
//   node tests/released/make/main.ts CHECKOUT
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { interfaceOf, openCheckout } from "../interface.ts";
import { answersOf, makeBundles } from "./bundles.ts";
import { makeDatabase } from "./database.ts";
import { makeBucket } from "./store.ts";

const [path] = process.argv.slice(2);
if (!path) throw new Error("Give the path of a built checkout of a release.");
const release = await openCheckout(path);
const folder = join("tests/released/fixtures", release.version);
if (existsSync(folder)) throw new Error(`${folder} exists, and a release's fixtures are never made again.`);

const bundles = await makeBundles(release);
const { dump, ...database } = await makeDatabase(release, bundles);
const records = {
  "answers.json": await answersOf(release, bundles),
  "bucket.json": await makeBucket(release, bundles),
  "database.json": database,
  "interface.json": await interfaceOf(release),
};
const files = [
  ...Object.entries(records).map(([name, record]) => [name, `${JSON.stringify(record, null, 1)}\n`]),
  ...Object.entries(bundles).map(([name, bytes]) => [`${name}.bin`, bytes]),
  ["database.sql", dump],
];
mkdirSync(folder);
for (const [name, content] of files) writeFileSync(join(folder, name), content);
