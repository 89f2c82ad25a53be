// Every page that a test opens is also held to the policy: no violation, no error, and no request elsewhere.
import { execFile } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { serve } from "@hono/node-server";
import { Hono } from "hono";
import { afterAll, expect, inject, onTestFinished } from "vitest";
import { createApp } from "../../functions/index.ts";
import { launchChromium } from "../../scripts/browser.ts";
import { load } from "../../src/index.ts";

export const WORKER = inject("worker");
export const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true };
export const creditBundle = readFileSync("dist/examples/credit.bin");
export const credit = await load(creditBundle);
export const refused = credit
  .describe()
  .samples.find((instance) => credit.predict({ instance }).class === "bad");
export const PLANS = ".plan h3";
export const percent = (share) => `${Number((100 * share).toFixed(1))}%`;

const browser = await launchChromium();
afterAll(() => browser.close());

/** `before` can set up the page, such as by standing in for a route, ahead of its first request. */
export async function visit(url, { before, ...options } = {}) {
  const page = await browser.newPage({
    viewport: { width: 1280, height: 900 },
    reducedMotion: "reduce",
    permissions: ["clipboard-read", "clipboard-write"],
    ...options,
  });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin) faults.push(request.url());
  });
  await page.exposeFunction("report", (fault) => faults.push(fault));
  await page.addInitScript(() =>
    addEventListener("securitypolicyviolation", (event) => report(event.violatedDirective)),
  );
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await before?.(page);
  await page.goto(url);
  return Object.assign(page, { faults });
}

/** The app on Node, mounted under a prefix. Gives the address with no closing slash. */
export async function serveOnNode(models, env = {}) {
  const app = new Hono().route("/tools/explain", createApp({ models, log() {} }));
  const server = serve({ fetch: (request) => app.fetch(request, env), hostname: "127.0.0.1", port: 0 });
  await once(server, "listening");
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return `http://127.0.0.1:${server.address().port}/tools/explain`;
}

/** Waits for the texts of what is in sight, with their white space folded. */
export const shown = (page, selector) =>
  expect.poll(async () =>
    (await page.locator(selector).filter({ visible: true }).allTextContents()).map((text) =>
      text.replace(/\s+/g, " ").trim(),
    ),
  );

export const field = (page, name) => page.getByLabel(name, { exact: true }).filter({ visible: true });
export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const choose = (page, name, label) => field(page, name).selectOption({ label });
export const openView = (page, name) => page.getByRole("link", { name, exact: true }).click();

export const overflow = (page) =>
  page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth);

/** The plans that the library gives for the playground's request. */
export function plansFor(instance, more = {}) {
  const { counterfactuals } = credit.recourse({ instance, target: { class: "good" }, count: 3, ...more });
  return counterfactuals.map(({ sentence }) => sentence);
}

/** Copies the view's command, and runs it in a shell. */
export async function runCopied(page, env = {}) {
  await button(page, "Copy as curl").click();
  await button(page, "Copied").waitFor();
  const command = await page.evaluate(() => navigator.clipboard.readText());
  const output = await new Promise((resolve, reject) => {
    const options = { env: { PATH: process.env.PATH, ...env }, maxBuffer: 2 ** 26 };
    execFile("sh", options, (error, stdout) => (error ? reject(error) : resolve(stdout))).stdin.end(command);
  });
  return { command, answer: JSON.parse(output) };
}
