// Finds the best few of many restarts. One pass over its tree tells well how a search will end, at under half the cost.
// So on a long table every restart runs a heat of one pass, and only the leaders are run to their end.

import type { Problem } from "./kernel.ts";
import type { ThreadPool } from "./threads/pool.ts";
import { type Restart, type Result, ranked } from "./trials.ts";

/** A table is long if its rows times its features are more than this. */
const LONG_CELLS = 50_000;
/** The share of the restarts that go on from the heats. */
const FINALISTS = 1 / 8;

/** Whether a fit saves work by heats. Later passes matter more to hyperplanes and lassos, which are searched roughly. */
export function hasHeats({ table, hasPlanes, isLinear }: Problem): boolean {
  return table.cells.length > LONG_CELLS && !hasPlanes && !isLinear;
}

export class Race {
  readonly restarts: number;
  readonly #winners: number;
  readonly #finalists: number;

  constructor(problem: Problem, restarts: number, winners: number) {
    const leaders = Math.max(winners, Math.ceil(FINALISTS * restarts));
    this.restarts = restarts;
    this.#winners = winners;
    this.#finalists = hasHeats(problem) && 2 * leaders < restarts ? leaders : restarts;
  }

  /** How many steps of the session one field takes. */
  get steps(): number {
    return this.#finalists + (this.#finalists < this.restarts ? this.restarts : 0);
  }

  /** The winners of each field of restarts, least loss first. */
  async run(fields: readonly Restart[][], pool: ThreadPool): Promise<Result[][]> {
    const finals = this.#finalists < this.restarts ? await this.#leadersOf(fields, pool) : fields;
    const results = await pool.run(finals.flat());
    return finals.map(({ length }) => ranked(results.splice(0, length)).slice(0, this.#winners));
  }

  async #leadersOf(fields: readonly Restart[][], pool: ThreadPool): Promise<Restart[][]> {
    const heats = await pool.run(fields.flat().map((restart) => ({ ...restart, kind: "heat" })));
    return fields.map((field, i) =>
      ranked(field.map((restart, j) => ({ restart, loss: heats[i * this.restarts + j].loss })))
        .slice(0, this.#finalists)
        .map(({ restart }) => restart),
    );
  }
}
