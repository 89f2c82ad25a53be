// Starts the Worker and the pool on this machine, for `npm start`, the tests and the benchmarks.
import { type ChildProcess, fork, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { COMMAND } from "./paths.ts";

/** Without these, wrangler calls out for a newer release and for sample `request.cf` data. */
export const OFFLINE = { WRANGLER_HIDE_BANNER: "true", CLOUDFLARE_CF_FETCH_ENABLED: "false" };

export interface Running {
  url: string;
  process: ChildProcess;
  /** Signals it, unless it has ended, and gives its exit status. */
  stop(signal?: NodeJS.Signals): Promise<number | null>;
}

interface Start {
  env?: NodeJS.ProcessEnv;
  /** Hears each line of its log. */
  onLine?: (line: string) => void;
}

/** `wrangler dev` with these arguments. Its output goes to the terminal, unless `onLine` takes it. */
export function startWorker(args: readonly string[], { env, onLine }: Start = {}): Promise<Running> {
  const wrangler = fork("node_modules/wrangler/bin/wrangler.js", ["dev", ...args], {
    env: { ...OFFLINE, ...process.env, ...env },
    execArgv: [],
    silent: onLine !== undefined,
  });
  if (wrangler.stdout && onLine) createInterface(wrangler.stdout).on("line", onLine);
  // Wrangler moves to another port if its own is taken, and tells its parent which.
  return whenServing(wrangler, (serving) =>
    wrangler.on("message", (message) => {
      const { event, ip, port }: { event: string; ip: string; port: number } = JSON.parse(String(message));
      if (event === "DEV_SERVER_READY") serving(`http://${ip}:${port}`);
    }),
  );
}

/** `elsewise pool` with these arguments. */
export function startPool(
  args: readonly string[],
  { env, onLine = () => {}, command = COMMAND }: Start & { command?: string } = {},
  node = process.execPath,
): Promise<Running> {
  const pool = spawn(node, [command, "pool", ...args], {
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  createInterface(pool.stdout).on("line", onLine);
  return whenServing(pool, (serving) =>
    createInterface(pool.stderr).on("line", (line) => {
      const url = /serving (http\S+),/.exec(line)?.[1];
      if (url) serving(url);
    }),
  );
}

async function whenServing(
  child: ChildProcess,
  watch: (serving: (url: string) => void) => void,
): Promise<Running> {
  let complaints = "";
  child.stderr?.on("data", (text) => {
    complaints += text;
  });
  const ended = once(child, "exit").then(([status]) => status);
  const url = await new Promise<string>((serving, failed) => {
    watch(serving);
    child.on("close", (status) =>
      failed(new Error(`It ended with status ${status} before it served. ${complaints}`)),
    );
  });
  const stop = (signal: NodeJS.Signals = "SIGTERM"): Promise<number | null> => {
    child.kill(signal);
    return ended;
  };
  return { url, process: child, stop };
}
