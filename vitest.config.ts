import { globSync, readFileSync } from "node:fs";
import { cloudflareTest } from "@cloudflare/vitest-plugin";
import { defineConfig } from "vitest/config";

// Miniflare would otherwise download sample `request.cf` data.
process.env.CLOUDFLARE_CF_FETCH_ENABLED = "false";

const WORKERD = "tests/**/workerd/*.test.ts";
const POOL = "tests/**/pool/**/*.test.ts";
const TEST_MS = 120_000;

/** A hunt is a test that goes through as many seeded worlds as WORLDS says. */
const HUNTS = globSync("tests/**/*.test.ts").filter((file) =>
  readFileSync(file, "utf8").includes("env.WORLDS"),
);
const { WORLDS = "100" } = process.env;
/** Far more than any hunt's world takes. */
const WORLD_MS = 10_000;

export default defineConfig({
  test: {
    // Every request is logged, so show the console only for a test that fails.
    silent: "passed-only",
    projects: [
      {
        test: {
          name: "node",
          include: ["tests/**/*.test.ts"],
          exclude: [WORKERD, POOL, "tests/{package,playground,gpu,docs,fuzz}/**"],
          testTimeout: TEST_MS,
        },
      },
      {
        plugins: [cloudflareTest({ wrangler: { configPath: "wrangler.toml" } })],
        test: { name: "workerd", include: [WORKERD], testTimeout: 60_000 },
      },
      // `npm test` takes each hunt through a few worlds, and `npm run test:hunt` through many.
      {
        test: {
          name: "hunt",
          include: HUNTS,
          env: { WORLDS },
          testTimeout: TEST_MS + Number(WORLDS) * WORLD_MS,
        },
      },
      // These need Chromium, so `npm test` leaves them to `npm run test:playground`.
      {
        test: {
          name: "playground",
          include: ["tests/playground/**/*.test.ts"],
          globalSetup: "tests/playground/setup.ts",
          testTimeout: 60_000,
          hookTimeout: 60_000,
          expect: { poll: { timeout: 15_000 } },
        },
      },
      // These need a WebGPU adapter, so `npm test` leaves them to `npm run test:gpu`.
      {
        test: {
          name: "gpu",
          include: ["tests/gpu/**/*.test.ts"],
          globalSetup: "tests/gpu/swiftshader.ts",
          testTimeout: 120_000,
        },
      },
      // These start PostgreSQL, so `npm test` leaves them to `npm run test:pool`.
      {
        test: {
          name: "pool",
          include: [POOL],
          testTimeout: 240_000,
          hookTimeout: 120_000,
          maxConcurrency: 3,
        },
      },
      // These take minutes, so `npm test` leaves them to `npm run test:docs`.
      { test: { name: "docs", include: ["tests/docs/*.test.ts"], testTimeout: 240_000, maxConcurrency: 2 } },
      // This needs schemathesis, so `npm test` leaves it to `npm run test:fuzz`.
      { test: { name: "fuzz", include: ["tests/fuzz/*.test.ts"], testTimeout: 600_000 } },
      // These install from the registry, so `npm test` leaves them to `npm run test:package`.
      {
        test: {
          name: "package",
          include: ["tests/package/**/*.test.ts"],
          testTimeout: 300_000,
          hookTimeout: 600_000,
        },
      },
    ],
  },
});
