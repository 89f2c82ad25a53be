import { clientOf } from "./client.ts";
import type { ClientOptions } from "./connection.ts";
import type { Client } from "./types.ts";

export { ElsewiseError } from "../../src/core/errors.ts";
export type { Job, JobRequest } from "../protocol/job.ts";
export type { ClientOptions } from "./connection.ts";
export type { AskOptions, Client, ElsewiseService, Reply } from "./types.ts";

/** JSON is parsed from one string, and V8's longest has a little under 2 ** 29 characters. */
const MOST_RESULT_BYTES = 500e6;

/**
 * Calls a deployed service or a pool, with the library's own types. It carries no kernel.
 *
 * @example
 * const client = createClient({ url: "https://elsewise.example.com", token });
 * const { answer, version } = await client.ask("credit", "recourse", { instance, target: { class: "good" } });
 */
export function createClient(options: ClientOptions): Client {
  return clientOf(options, MOST_RESULT_BYTES);
}
