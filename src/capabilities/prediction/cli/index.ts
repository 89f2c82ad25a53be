import type { Commands } from "../../../terminal/commands.ts";
import { addOperationCommand } from "../../../terminal/operation-command.ts";
import { predictOperation } from "../index.ts";
import { predictionView } from "./view.ts";

export const predictionCommands: Commands = {
  add(program, open) {
    addOperationCommand(program, open, {
      name: "predict",
      operation: predictOperation,
      view: predictionView,
    });
  },
};
