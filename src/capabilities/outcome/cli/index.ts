import type { Commands } from "../../../terminal/commands.ts";
import { addOperationCommand } from "../../../terminal/operation-command.ts";
import { outcomeOperation, treatmentOperation } from "../index.ts";
import { fitFacts, outcomeView, treatmentView } from "./view.ts";

export const outcomeCommands: Commands = {
  add(program, open) {
    addOperationCommand(program, open, { name: "outcome", operation: outcomeOperation, view: outcomeView });
    addOperationCommand(program, open, {
      name: "treatment",
      operation: treatmentOperation,
      view: treatmentView,
    });
  },
  facts: fitFacts,
};
