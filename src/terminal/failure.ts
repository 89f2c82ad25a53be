import { getSystemErrorMap } from "node:util";
import { ElsewiseError } from "../core/errors.ts";
import { usageError } from "./terminal.ts";

/** The system's error in words, after `failure`, which says what could not be done. */
export function explainFailure(flag: string, failure: string, error: unknown): ElsewiseError {
  if (error instanceof ElsewiseError) return error;
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  const [code, reason] = getSystemErrorMap().get(errno) ?? ["", message];
  return usageError(flag, `${failure}: ${code === "EISDIR" ? "it is a folder" : reason}.`);
}
