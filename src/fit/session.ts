import type { Device } from "@jax-js/jax";
import * as z from "zod";
import { createRandom, type SeededRandom } from "../core/random.ts";

export interface Listeners {
  /** Hears how far the fit has come, in units of its own. */
  onProgress?: (done: number, total: number) => void;
  /** Stops the fit, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

export const functionSchema = z.custom((value) => typeof value === "function", {
  error: "must be a function.",
});

export const listenerFields = {
  signal: z.custom((value) => value instanceof AbortSignal, { error: "must be an AbortSignal." }).optional(),
  onProgress: functionSchema.optional(),
};

/** What all the training of one fit shares: its device, its random numbers, and its line to the caller. */
export class Session {
  readonly device: Device;
  readonly random: SeededRandom;
  readonly #listeners: Listeners;
  #planned = 0;
  #done = 0;

  constructor(device: Device, seed: number, listeners: Listeners = {}) {
    this.device = device;
    this.random = createRandom(seed);
    this.#listeners = listeners;
  }

  /** Announces steps to come. Announce them all before the first, so that progress never falls back. */
  plan(steps: number): void {
    this.#planned += steps;
  }

  /** Counts steps as taken or spared. Training never waits for anything, so here it lets timers and signals run. */
  async advance(steps: number): Promise<void> {
    this.#done += steps;
    this.#listeners.onProgress?.(this.#done, this.#planned);
    await new Promise((resume) => setTimeout(resume));
    this.#listeners.signal?.throwIfAborted();
  }
}
