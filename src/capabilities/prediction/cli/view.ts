import type { Description } from "../../../engine/describe.ts";
import type { Prediction } from "../../../model/prediction.ts";
import { percent, rounded, table } from "../../../terminal/format.ts";
import { paint, printable } from "../../../terminal/terminal.ts";
import type { Sheet, View } from "../../../terminal/view.ts";

export const predictionView: View<Prediction> = {
  show: (prediction) => {
    const probabilities = Object.entries(prediction.probabilities ?? {});
    const rows = probabilities.map(([name, probability]) => [
      printable(name),
      percent(probability).padStart(6),
    ]);
    return `The model says ${verdict(prediction)}.\n${table(rows)}`;
  },
  rows: { lines: (prediction) => [verdict(prediction)], sheet },
};

/** The class with its probability, or the value. */
export function verdict(prediction: Prediction): string {
  if (prediction.class === undefined) return paint("bold", rounded(prediction.value));
  const probability = percent(prediction.probabilities[prediction.class]);
  return `${paint("bold", printable(prediction.class))} (${probability})`;
}

function sheet({ classes }: Description): Sheet<Prediction> {
  if (!classes) return { header: ["value"], records: ({ value }) => [[value]] };
  return {
    header: ["class", ...classes.map((name) => `probability of ${name}`)],
    records: (prediction) => [[prediction.class, ...classes.map((name) => prediction.probabilities?.[name])]],
  };
}
