import { spawnSync } from "node:child_process";
import { COMMAND } from "../../scripts/paths.ts";

/** Makes a Node process write what it used to descriptor 3 as it ends. On Linux, `maxRSS` starts from its parent's. */
const REPORTER = `data:text/javascript,import { readFileSync, writeSync } from "node:fs";
  process.on("exit", () => {
    const usage = process.resourceUsage();
    if (process.platform === "linux")
      usage.maxRSS = Number.parseInt(readFileSync("/proc/self/status", "utf8").split("VmHWM:")[1]);
    writeSync(3, JSON.stringify(usage));
  });`;

/** Runs `elsewise`, and gives its CPU time and its peak of resident memory. */
export function measure(args: readonly string[]): { seconds: number; megabytes: number; stdout: string } {
  const { status, stdout, stderr, output } = spawnSync(
    process.execPath,
    ["--import", REPORTER, COMMAND, ...args],
    {
      encoding: "utf8",
      stdio: ["ignore", "pipe", "pipe", "pipe"],
    },
  );
  if (status !== 0) throw new Error(`elsewise ${args.join(" ")} failed:\n${stderr}`);
  const { userCPUTime, systemCPUTime, maxRSS }: NodeJS.ResourceUsage = JSON.parse(output[3] ?? "");
  return { seconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: (1024 * maxRSS) / 1e6, stdout };
}
