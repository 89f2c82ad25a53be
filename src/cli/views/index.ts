import type { Explainer } from "../../load.ts";
import type { OperationName } from "../../operations/index.ts";
import { printable } from "../terminal.ts";
import { attributionView } from "./attribution.ts";
import { decodeView, encodeView } from "./autoencoder.ts";
import { showDescription } from "./description.ts";
import { outcomeView, treatmentView } from "./outcome.ts";
import { predictionView } from "./prediction.ts";
import { recourseView } from "./recourse.ts";
import { distributionView, uncertaintyView } from "./uncertainty.ts";
import type { View } from "./view.ts";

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
