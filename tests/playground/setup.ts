import { startWorker } from "../../scripts/browser.ts";

export default async function setup({ provide }) {
  const { url, stop } = await startWorker();
  provide("worker", url);
  return stop;
}
