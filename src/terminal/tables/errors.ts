import { ElsewiseError } from "../../core/errors.ts";

/** Readers speak of "the table". Where a command has two, this calls it by its `name`. */
export function aboutTable(name: string, error: unknown): unknown {
  if (!(error instanceof ElsewiseError)) return error;
  return new ElsewiseError(error.code, error.field, error.message.replace(/\b(the) table\b/i, `$1 ${name}`));
}
