import type { Command } from "commander";
import { parseJson } from "../../../table/text.ts";
import type { Commands } from "../../../terminal/commands.ts";
import { given } from "../../../terminal/flags.ts";
import type { OwnFlags } from "../../../terminal/operation-command.ts";
import { addOperationCommand } from "../../../terminal/operation-command.ts";
import { addSchemaFlags } from "../../../terminal/schema-flags.ts";
import { attributeOperation } from "../index.ts";
import { attributeRequestSchema } from "../request.ts";
import { attributionView } from "./view.ts";

/** Adds a flag for each field of an attribute request but its instance. */
function addAttributeFlags(command: Command): OwnFlags {
  const plain = attributeRequestSchema.omit({ instance: true, baseline: true, class: true });
  const readPlain = addSchemaFlags(command.optionsGroup("The request:"), plain.shape);
  command
    .option("--class <name>", "for shap, the class whose score is explained")
    .option("--baseline <file>", "JSON with the instance whose values a removed feature takes");
  return {
    async request(written, files) {
      const flags = command.opts<{ class?: string; baseline?: string }>();
      const bytes = flags.baseline === undefined ? undefined : await files.read("--baseline", flags.baseline);
      const baseline = bytes && parseJson(bytes, "invalid-request", "baseline");
      return { ...written, ...given({ ...readPlain(), class: flags.class, baseline }) };
    },
  };
}

export const attributionCommands: Commands = {
  add(program, open) {
    addOperationCommand(program, open, {
      name: "attribute",
      operation: attributeOperation,
      view: attributionView,
      addFlags: addAttributeFlags,
    });
  },
};
