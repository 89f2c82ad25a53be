import { SingleBar } from "cli-progress";

/** Work that is done sooner than this shows no bar at all. */
const QUIET_MS = 300;

/** A progress bar on standard error. The library draws it only on a terminal. */
export class Progress {
  readonly #bar: SingleBar;
  #showAt = performance.now() + QUIET_MS;

  constructor(label: string, unit = "rows") {
    this.#bar = new SingleBar({
      format: `${label} {bar} {percentage}%  {value} of {total} ${unit}`,
      barsize: 24,
      barCompleteChar: "█",
      barIncompleteChar: "░",
      clearOnComplete: true,
      // Cut a long line, where the default turns wrapping off and an interrupt would leave it so.
      linewrap: true,
    });
  }

  update(done: number, total: number): void {
    if (this.#bar.isActive) this.#bar.update(done);
    else if (process.stderr.isTTY && performance.now() > this.#showAt) this.#bar.start(total, done);
  }

  /** Frees the line for other text. Later updates bring the bar back. */
  clear(): void {
    this.#bar.stop();
    this.#showAt = performance.now() + QUIET_MS;
  }
}
