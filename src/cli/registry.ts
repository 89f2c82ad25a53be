import { attributionView } from "../capabilities/attribution/cli/view.ts";
import { decodeView, encodeView } from "../capabilities/autoencoder/cli/view.ts";
import { outcomeView, treatmentView } from "../capabilities/outcome/cli/view.ts";
import { predictionView } from "../capabilities/prediction/cli/view.ts";
import { recourseView } from "../capabilities/recourse/cli/view.ts";
import { distributionView, uncertaintyView } from "../capabilities/uncertainty/cli/view.ts";
import type { Explainer } from "../library/load.ts";
import type { OperationName } from "../library/operations.ts";
import { printable } from "../terminal/terminal.ts";
import type { View } from "../terminal/view.ts";
import { showDescription } from "./description.ts";

const views: { [Name in OperationName]?: View<ReturnType<Explainer[Name]>> } = {
  describe: { show: showDescription },
  predict: predictionView,
  recourse: recourseView,
  attribute: attributionView,
  outcome: outcomeView,
  treatment: treatmentView,
  uncertainty: uncertaintyView,
  distribution: distributionView,
  encode: encodeView,
  decode: decodeView,
};

const indentedJson: View = {
  show: (answer) => `${JSON.stringify(answer, null, 2).split("\n").map(printable).join("\n")}\n`,
};

/** An operation with no view of its own is shown as indented JSON. */
export function viewOf(name: OperationName): View {
  return views[name] ?? indentedJson;
}
