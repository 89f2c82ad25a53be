import { expect } from "vitest";
import { createProgram } from "../../src/cli/program.ts";
import { ElsewiseError } from "../../src/core/errors.ts";

/** The message for bad input. The command runs in this process, which saves starting Node for each case. */
export async function refusalOf(args) {
  const error = await createProgram()
    .parseAsync(args, { from: "user" })
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ElsewiseError);
  return error.message;
}
