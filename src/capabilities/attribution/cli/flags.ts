import type { Command } from "commander";
import { parseJson } from "../../../table/text.ts";
import type { Files } from "../../../terminal/files.ts";
import { given } from "../../../terminal/flags.ts";
import { addSchemaFlags } from "../../../terminal/schema-flags.ts";
import { attributeRequestSchema } from "../request.ts";

/** Adds a flag for each field of an attribute request but its instance. Gives the function that reads them back. */
export function addAttributeFlags(command: Command): (files: Files) => Promise<object> {
  const plain = attributeRequestSchema.omit({ instance: true, baseline: true, class: true });
  const readPlain = addSchemaFlags(command.optionsGroup("The request:"), plain.shape);
  command
    .option("--class <name>", "for shap, the class whose score is explained")
    .option("--baseline <file>", "JSON with the instance whose values a removed feature takes");
  return async (files) => {
    const flags = command.opts<{ class?: string; baseline?: string }>();
    const bytes = flags.baseline === undefined ? undefined : await files.read("--baseline", flags.baseline);
    const baseline = bytes && parseJson(bytes, "invalid-request", "baseline");
    return given({ ...readPlain(), class: flags.class, baseline });
  };
}
