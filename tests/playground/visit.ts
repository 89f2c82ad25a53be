// Every page that a test opens is also held to the policy: no violation, no error, and no request elsewhere.
import { execFile, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { serve } from "@hono/node-server";
import { Hono } from "hono";
import { afterAll, expect, inject, onTestFinished } from "vitest";
import { createApp } from "../../functions/index.ts";
import { launchChromium } from "../../scripts/browser.ts";
import { COMMAND } from "../../scripts/paths.ts";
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
    viewport: { width: 1280, height: 800 },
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
  return { command, answer: await runInShell(command, env) };
}

export async function runInShell(command, env = {}) {
  const output = await new Promise((resolve, reject) => {
    const options = { env: { PATH: process.env.PATH, ...env }, maxBuffer: 2 ** 26 };
    execFile("sh", options, (error, stdout) => (error ? reject(error) : resolve(stdout))).stdin.end(command);
  });
  return JSON.parse(output);
}

export async function giveToken(page, token) {
  await page.getByLabel(/^(Admin token|Token)$/).fill(token);
  await page.keyboard.press("Enter");
}

/** Waits until the answer is that of the form as it is now. */
export const settled = (page) =>
  page.locator('[aria-busy="false"] .answer:enabled').filter({ visible: true }).first().waitFor();

/** Holds back every request that matches, and gives the list that they join. */
export async function holdBack(page, pattern) {
  const held = [];
  await page.route(pattern, (route) => held.push(route));
  return held;
}

/** The example's table, over and over, with an id before each row. */
export function creditTable(length, idOf = (row) => `A-${row}`) {
  const [header, ...lines] = readFileSync("examples/credit/data.csv", "utf8").trim().split("\n");
  return [
    `LoanId,${header}`,
    ...Array.from({ length }, (_, row) => `${idOf(row)},${lines[row % lines.length]}`),
    "",
  ].join("\n");
}

export function openTable(page, text, { name = "loans.csv", place = 0 } = {}) {
  const input = page.getByLabel("Open a file").filter({ visible: true }).nth(place);
  return input.setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from(text) });
}

export async function download(page, label) {
  const [file] = await Promise.all([page.waitForEvent("download"), button(page, label).click()]);
  return { name: file.suggestedFilename(), text: readFileSync(await file.path(), "utf8") };
}

/** Runs the command line in a folder that holds these files, and gives a way to read what it wrote there. */
export function runCommand(words, files) {
  const cwd = mkdtempSync(join(tmpdir(), "elsewise-playground-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  spawnSync(process.execPath, [join(process.cwd(), COMMAND), ...words.split(" ")], { cwd });
  return (name) => readFileSync(join(cwd, name), "utf8");
}
