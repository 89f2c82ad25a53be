// Takes docs/playground.png, the playground as it is on arrival.
import { launchChromium, startWorker } from "./browser.ts";

const [worker, browser] = await Promise.all([startWorker(), launchChromium()]);
try {
  const page = await browser.newPage({
    viewport: { width: 1280, height: 1000 },
    deviceScaleFactor: 2,
    reducedMotion: "reduce",
  });
  await page.goto(worker.url);
  await page.getByText("Proved cheapest").waitFor();
  await page.screenshot({ path: "docs/playground.png" });
} finally {
  await Promise.all([browser.close(), worker.stop()]);
}
