import { Problem } from "../service/problem.ts";
import type { Call } from "../service/service.ts";
import type { Errand, Findings, News } from "./thread.ts";

/** The built thread's name, beside this script. */
declare const THREAD_FILE: string;

/** As much of Trusted Types as it takes to start a thread. A trusted address goes wherever a string does. */
interface Trusting {
  trustedTypes?: { createPolicy(name: string, rules: Policy): Policy };
}

interface Policy {
  createScriptURL(input: string): string;
}

const RULES: Policy = { createScriptURL: () => new URL(THREAD_FILE, import.meta.url).href };
const policy = (globalThis as Trusting).trustedTypes?.createPolicy("thread", RULES) ?? RULES;

/** Runs a thread until it has compared the tables, or the call is aborted. */
export function compareTables(errand: Errand, { signal, onWait }: Call): Promise<Findings> {
  const thread = new Worker(policy.createScriptURL(""), { type: "module" });
  return new Promise<Findings>((resolve, reject) => {
    signal.addEventListener("abort", reject);
    thread.onerror = () =>
      reject(new Problem("The comparison could not be run. Check the connection, and try again."));
    thread.onmessage = ({ data: news }: MessageEvent<News>) => {
      if ("progress" in news) onWait?.({ reason: "rows", progress: news.progress });
      else if ("fault" in news) reject(new Problem(inPageWords(news.fault), "tables"));
      else resolve({ ...news, warnings: news.warnings.map(inPageWords) });
    };
    thread.postMessage(errand);
  }).finally(() => thread.terminate());
}

/** The command line speaks of its flags, and of a source and a target. */
function inPageWords(message: string): string {
  return message
    .replace(/give (.*) to --category or --ignore/, "under Columns compare $1 as categories or leave it out")
    .replace("Give one to --category to compare it anyway", "Under Columns, compare one as categories")
    .replace(/\b(the) source\b/gi, "$1 new table")
    .replace(/\b(the) target\b/gi, "$1 reference");
}
