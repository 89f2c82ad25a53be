#!/usr/bin/env node
import { CommanderError } from "commander";
import { ElsewiseError } from "../core/errors.ts";
import { BAD_INPUT, complain } from "../terminal/terminal.ts";
import { createProgram } from "./program.ts";

// A reader that has seen enough, such as `head`, closes the pipe. That is no fault.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE") {
      if (stream === process.stdout) process.exit();
      return;
    }
    if (stream === process.stdout) complain("error", `The output could not be written: ${error.message}`);
    process.exit(1);
  });
}

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof ElsewiseError) complain("error", error.message);
  // Commander has already printed its message. Anything else is a bug, and its stack trace is wanted.
  else if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : BAD_INPUT;
}
