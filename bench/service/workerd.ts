// The Worker as `wrangler deploy` builds it, on a socket of workerd's own: `wrangler dev` would put a proxy before it.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, rmSync } from "node:fs";
import { Agent, request } from "node:http";
import { extname, join, resolve } from "node:path";
import { convertV4MiniflareOptions, Miniflare } from "miniflare";
import { unstable_readConfig } from "wrangler";
import { OFFLINE } from "../../scripts/local.ts";
import { CACHE } from "../support/cache.ts";

export const TOKENS = { ELSEWISE_API_TOKEN: "api", ELSEWISE_ADMIN_TOKEN: "admin" };

const MODULE_TYPES = { ".js": "ESModule", ".wasm": "CompiledWasm", ".bin": "Data" } as const;

export interface Module {
  type: (typeof MODULE_TYPES)[keyof typeof MODULE_TYPES];
  path: string;
}

export interface Workerd {
  url: string;
  /** Gives the status, once the whole answer has come. With a body it is a POST. */
  send(path: string, body?: string): Promise<number | undefined>;
  /** The isolate's heap and buffers after a collection of garbage. V8 leaves the kernels' memories out. */
  heldBytes(): Promise<number>;
  /** The whole process, with the local stand-in for R2. */
  residentBytes(): number;
  stop(): Promise<void>;
}

/** The files that would be uploaded, with the script first. */
export function buildWorker(name: string, ...flags: string[]): Module[] {
  const folder = resolve(CACHE, name);
  rmSync(folder, { recursive: true, force: true });
  execFileSync("wrangler", ["deploy", "--dry-run", "--outdir", folder, ...flags], {
    env: { ...process.env, ...OFFLINE },
  });
  return Object.entries(MODULE_TYPES).flatMap(([extension, type]) =>
    readdirSync(folder)
      .filter((file) => extname(file) === extension)
      .map((file) => ({ type, path: join(folder, file) })),
  );
}

export async function startWorkerd(modules: Module[], { limitsRate = false } = {}): Promise<Workerd> {
  const limiter = { namespace_id: "1", simple: { limit: 1e9, period: 60 as const } };
  const miniflare = new Miniflare(
    convertV4MiniflareOptions({
      modules,
      modulesRoot: join(modules[0].path, ".."),
      compatibilityDate: unstable_readConfig({}).compatibility_date,
      host: "127.0.0.1",
      cf: false,
      inspectorPort: 0,
      bindings: TOKENS,
      r2Buckets: ["ELSEWISE_MODELS"],
      ratelimits: limitsRate ? { ELSEWISE_RATE_LIMIT: limiter } : {},
      unsafeDirectSockets: [{ host: "127.0.0.1", port: 0 }],
      handleStructuredLogs: () => {},
    }),
  );
  const { origin: url } = await miniflare.unsafeGetDirectURL();
  const agent = new Agent({ keepAlive: true });
  const headers = { Authorization: `Bearer ${TOKENS.ELSEWISE_API_TOKEN}` };
  return {
    url,
    send: (path, body) =>
      new Promise((done, failed) => {
        request(url + path, { agent, headers, method: body ? "POST" : "GET" }, (response) =>
          response.resume().on("end", () => done(response.statusCode)),
        )
          .on("error", failed)
          .end(body);
      }),
    residentBytes,
    heldBytes: async () => heldBytes(await miniflare.getInspectorURL()),
    stop: () => miniflare.dispose().then(() => agent.destroy()),
  };
}

/** Of the one workerd that this process has running. */
function residentBytes(): number {
  const lines = execFileSync("ps", ["-A", "-o", "ppid=,rss=,comm="], { encoding: "utf8" }).split("\n");
  const own = lines
    .map((line) => line.trim().split(/\s+/))
    .find(([parent, , command]) => Number(parent) === process.pid && command.endsWith("workerd"));
  return 1024 * Number(own?.[1]);
}

async function heldBytes(inspector: URL): Promise<number> {
  const socket = new WebSocket(new URL("/core:user:", inspector));
  const ask = (id: number, method: string): Promise<Record<string, number>> =>
    new Promise((answered) => {
      socket.onmessage = ({ data }) => {
        const message = JSON.parse(data);
        if (message.id === id) answered(message.result);
      };
      socket.send(JSON.stringify({ id, method }));
    });
  await once(socket, "open");
  // A snapshot collects the garbage first. workerd does not answer the direct command.
  await ask(1, "HeapProfiler.takeHeapSnapshot");
  const { usedSize, backingStorageSize } = await ask(2, "Runtime.getHeapUsage");
  socket.close();
  return usedSize + backingStorageSize;
}
