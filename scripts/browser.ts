// A local Worker and a Chromium to look at it with, for the playground's tests and its screenshot.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const PROGRAMS = ["chromium", "chromium-browser", "google-chrome", "chrome"];

/** With these, Chromium makes no request of its own. */
const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--font-render-hinting=none",
];

export async function launchChromium(): Promise<Browser> {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = PROGRAMS.flatMap((program) => folders.map((folder) => join(folder, program))).find(
    existsSync,
  );
  const executablePath = process.env.CHROMIUM_PATH ?? onPath;
  if (!executablePath)
    throw new Error("Chromium is not on the PATH. Install it, or set CHROMIUM_PATH to it.");
  return chromium.launch({ executablePath, args: FLAGS });
}

/** The repository's Worker in workerd, on a free port. */
export async function startWorker(): Promise<{ url: string; stop(): Promise<void> }> {
  // Miniflare would otherwise download sample `request.cf` data.
  process.env.CLOUDFLARE_CF_FETCH_ENABLED = "false";
  const { unstable_startWorker } = await import("wrangler");
  const worker = await unstable_startWorker({
    config: "wrangler.toml",
    dev: {
      server: { hostname: "127.0.0.1", port: 0 },
      inspector: false,
      persist: false,
      watch: false,
      logLevel: "error",
    },
  });
  return { url: (await worker.url).href, stop: () => worker.dispose() };
}
