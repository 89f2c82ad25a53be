import { spawnSync } from "node:child_process";

/** How `tsc --listEmittedFiles` names each file that it wrote. */
export const EMITTED = /^TSFILE: +(.*)$/gm;

/** Runs a command line and gives its output. That is shown only if it fails, which ends the build. */
export function run(commandLine: string): string {
  const { status, stdout } = spawnSync(commandLine, {
    shell: true,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
  if (status === 0) return stdout;
  console.error(`${stdout.replace(EMITTED, "").trim()}\nThe build failed at: ${commandLine}`);
  process.exit(1);
}
