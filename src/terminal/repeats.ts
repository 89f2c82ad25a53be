import type { Command } from "commander";
import { quote } from "../core/errors.ts";
import { complain } from "./terminal.ts";

/** Warns whenever a flag that takes one value is given another, in a command and all those under it. */
export function warnOfRepeats(command: Command): void {
  for (const option of command.options.filter(({ required }) => required)) {
    let earlier: string | undefined;
    command.on(`option:${option.name()}`, (text: string) => {
      const isCollected = option.parseArg !== undefined && "collects" in option.parseArg;
      if (earlier !== undefined && earlier !== text && !isCollected)
        complain(
          "warning",
          `${option.long} takes one value, so ${quote(earlier)} gives way to ${quote(text)}.`,
        );
      earlier = text;
    });
  }
  command.commands.forEach(warnOfRepeats);
}
