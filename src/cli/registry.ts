import { attributionCommands } from "../capabilities/attribution/cli/index.ts";
import { autoencoderCommands } from "../capabilities/autoencoder/cli/index.ts";
import { outcomeCommands } from "../capabilities/outcome/cli/index.ts";
import { populationCommands } from "../capabilities/population/cli/index.ts";
import { predictionCommands } from "../capabilities/prediction/cli/index.ts";
import { recourseCommands } from "../capabilities/recourse/cli/index.ts";
import { robustCommands } from "../capabilities/robust/cli/index.ts";
import { transportCommands } from "../capabilities/transport/cli/index.ts";
import { treeCommands } from "../capabilities/tree/cli/index.ts";
import { uncertaintyCommands } from "../capabilities/uncertainty/cli/index.ts";
import type { Commands } from "../terminal/commands.ts";

/** Each capability's commands, in the order of the help. The list is apart, so that a Worker never imports them. */
export const commands: readonly Commands[] = [
  predictionCommands,
  recourseCommands,
  robustCommands,
  populationCommands,
  attributionCommands,
  outcomeCommands,
  uncertaintyCommands,
  treeCommands,
  autoencoderCommands,
  transportCommands,
];
