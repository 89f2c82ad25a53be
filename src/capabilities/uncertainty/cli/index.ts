import type { Commands } from "../../../terminal/commands.ts";
import { addOperationCommand } from "../../../terminal/operation-command.ts";
import { distributionOperation, uncertaintyOperation } from "../index.ts";
import { addDistributionFlags, addUncertaintyFlags } from "./flags.ts";
import { distributionView, uncertaintyFacts, uncertaintyView } from "./view.ts";

export const uncertaintyCommands: Commands = {
  add(program, open) {
    addOperationCommand(program, open, {
      name: "uncertainty",
      operation: uncertaintyOperation,
      view: uncertaintyView,
      addFlags: addUncertaintyFlags,
    });
    addOperationCommand(program, open, {
      name: "distribution",
      operation: distributionOperation,
      view: distributionView,
      addFlags: addDistributionFlags,
    });
  },
  facts: uncertaintyFacts,
};
