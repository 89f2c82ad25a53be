// Bundles playground/ into one module of strings, which any bundler or runtime can import as it is.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { buildSync } from "esbuild";
import type assets from "#playground-assets";
import { PLAYGROUND_ASSETS } from "./paths.ts";

type Assets = typeof assets;

const BROWSERS = ["chrome114", "firefox128", "safari16.5"];

const BROWSER_MODULES = {
  "#kernel-module": "./playground/drift/kernel.ts",
  "csv-stringify/sync": "csv-stringify/browser/esm/sync",
};

export function buildPlayground(): string[] {
  const kernel = readFileSync("dist/kernel.wasm", "base64");
  const thread = asset(
    "js",
    "text/javascript",
    bundle("playground/drift/thread.ts", { KERNEL_BASE64: kernel }),
  );
  const built: Assets = {
    thread,
    script: asset("js", "text/javascript", bundle("playground/main.tsx", { THREAD_FILE: thread.name })),
    style: asset("css", "text/css", bundle("playground/styles/index.css")),
    icon: asset("svg", "image/svg+xml", readFileSync("playground/icon.svg", "utf8")),
  };
  mkdirSync(dirname(PLAYGROUND_ASSETS), { recursive: true });
  writeFileSync(PLAYGROUND_ASSETS, `export default ${JSON.stringify(built)};\n`);
  return [PLAYGROUND_ASSETS];
}

/** `constants` are those that its code declares. */
function bundle(entry: string, constants: Record<string, string> = {}): string {
  const { outputFiles } = buildSync({
    entryPoints: [entry],
    tsconfig: "tsconfig.check.json",
    target: BROWSERS,
    alias: BROWSER_MODULES,
    define: Object.fromEntries(Object.entries(constants).map(([name, text]) => [name, JSON.stringify(text)])),
    format: "esm",
    bundle: true,
    minify: true,
    write: false,
  });
  return outputFiles[0].text;
}

function asset(extension: string, mediaType: string, text: string): Assets["script"] {
  const hash = createHash("sha256").update(text).digest("hex").slice(0, 16);
  return { name: `${hash}.${extension}`, type: `${mediaType}; charset=utf-8`, text };
}
