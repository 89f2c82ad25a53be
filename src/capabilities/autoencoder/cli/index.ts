import type { Command } from "commander";
import type { Commands } from "../../../terminal/commands.ts";
import { given } from "../../../terminal/flags.ts";
import type { OwnFlags } from "../../../terminal/operation-command.ts";
import { addOperationCommand } from "../../../terminal/operation-command.ts";
import { addSchemaFlags } from "../../../terminal/schema-flags.ts";
import { decodeOperation, encodeOperation } from "../index.ts";
import { decodeRequestSchema } from "../request.ts";
import { autoencoderFacts, decodeView, encodeView } from "./view.ts";

function addDecodeFlags(command: Command): OwnFlags {
  const { codes: _, ...choices } = decodeRequestSchema.shape;
  const read = addSchemaFlags(command.optionsGroup("The request:"), choices);
  return { request: (written) => ({ ...written, ...given(read()) }) };
}

export const autoencoderCommands: Commands = {
  add(program, open) {
    addOperationCommand(program, open, { name: "encode", operation: encodeOperation, view: encodeView });
    addOperationCommand(program, open, {
      name: "decode",
      operation: decodeOperation,
      view: decodeView,
      addFlags: addDecodeFlags,
    });
  },
  facts: autoencoderFacts,
};
