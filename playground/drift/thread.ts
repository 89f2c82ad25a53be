// Compares two tables by the command line's own code, off the page's thread. The tables never leave the browser.
import { type ColumnFlags, sampleOf, sharedColumns } from "../../src/capabilities/transport/cli/columns.ts";
import { DEFAULT_SPLITS, type Drift, measureDrift } from "../../src/capabilities/transport/cli/drift.ts";
import { readTable } from "../../src/table/read-table.ts";

/** The tables are text. */
export interface Errand extends ColumnFlags {
  source: string;
  target: string;
}

export interface Findings {
  drift: Drift;
  warnings: string[];
}

export type News = { progress: number } | { fault: string } | Findings;

const tell = (news: News): void => postMessage(news);

async function compare({ source, target, ...flags }: Errand): Promise<Findings> {
  const samples = [sampleOf("source", readTable(source)), sampleOf("target", readTable(target))] as const;
  const warnings: string[] = [];
  const columns = sharedColumns(samples, flags, (warning) => warnings.push(warning));
  const onProgress = (done: number, total: number): void => tell({ progress: done / total });
  return { drift: await measureDrift(samples, columns, { splits: DEFAULT_SPLITS }, onProgress), warnings };
}

addEventListener("message", ({ data }: MessageEvent<Errand>) =>
  compare(data).then(tell, (error: Error) => tell({ fault: error.message })),
);
