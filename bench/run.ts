// npm run bench [-- NAME… FLAG…] runs the named benchmarks, or all of them. Each is a script of its own, in a
// process of its own, and is handed the flags.
import { spawnSync } from "node:child_process";

const BENCHMARKS = [
  "packing",
  "rows",
  "regions",
  "recourse",
  "transport",
  "population",
  "outcome",
  "attribution",
  "robust",
  "uncertainty",
  "trees",
  "oblique",
  "autoencoder",
  "tensor",
  "service",
  "pool",
  "gpu",
];

const words = process.argv.slice(2);
const firstFlag = words.findIndex((word) => word.startsWith("-"));
const names = firstFlag < 0 ? words : words.slice(0, firstFlag);
const flags = words.slice(names.length);

if (names.some((name) => !BENCHMARKS.includes(name)) || (flags.length > 0 && names.length !== 1)) {
  console.error(`Name any of ${BENCHMARKS.join(", ")}, or one of them and then its flags, such as --help.`);
  process.exit(2);
}
for (const name of names.length > 0 ? names : BENCHMARKS) {
  const { status } = spawnSync(process.execPath, [`bench/${name}.ts`, ...flags], { stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}
