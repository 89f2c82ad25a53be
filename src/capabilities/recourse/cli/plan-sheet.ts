import type { Description } from "../../../engine/describe.ts";
import type { Prediction } from "../../../model/prediction.ts";
import type { Cell } from "../../../terminal/csv.ts";
import type { Sheet } from "../../../terminal/view.ts";
import type { Counterfactual, RecourseAnswer } from "../answer.ts";

type Column = [name: string, cell: (answer: RecourseAnswer, plan?: Counterfactual) => Cell];

const COLUMNS: Column[] = [
  ["status", ({ status }) => status],
  ["prediction", ({ prediction }) => output(prediction)],
  ["rank", ({ counterfactuals }, plan) => plan && counterfactuals.indexOf(plan) + 1],
  ["plan", (_, plan) => plan?.sentence],
  ["cost", (_, plan) => plan?.cost],
  ["lower bound", ({ lowerBound }) => lowerBound],
  ["prediction after", (_, plan) => plan && output(plan.prediction)],
  ["ranges", (_, plan) => sentences(plan?.ranges)],
  ["obstacles", ({ obstacles }) => sentences(obstacles)],
];

const TYPICALITIES: Column[] = [
  ["typicality", ({ typicality }) => typicality],
  ["typicality after", (_, plan) => plan?.typicality],
];

/** The fields of a description that say what other capabilities add to a bundle's plans. */
interface AddOns {
  uncertainty?: object;
  robustness?: object;
  autoencoder?: { judgesPlans: boolean };
}

/** A record for each plan, or one for an answer that has none. A feature's column is filled where it changes. */
export function planSheet({
  features,
  constraints,
  uncertainty,
  robustness,
  autoencoder,
}: Description & AddOns): Sheet<RecourseAnswer> {
  const changes = features
    .filter(({ name }) => !constraints[name]?.fixed)
    .map(
      ({ name }): Column => [
        `new ${name}`,
        (_, plan) => plan?.changes.find(({ feature }) => feature === name)?.to,
      ],
    );
  const shares: Column[] = uncertainty ? [["refit share", (_, plan) => plan?.refitShare]] : [];
  const margins: Column[] = robustness ? [["worst margin", (_, plan) => plan?.worstCase?.margin]] : [];
  const columns = [
    ...COLUMNS,
    ...shares,
    ...(autoencoder?.judgesPlans ? TYPICALITIES : []),
    ...margins,
    ...changes,
  ];
  return {
    header: columns.map(([name]) => name),
    records: (answer) => {
      const plans = answer.counterfactuals.length > 0 ? answer.counterfactuals : [undefined];
      return plans.map((plan) => columns.map(([, cell]) => cell(answer, plan)));
    },
  };
}

export function sentences(items: readonly { sentence: string }[] = []): string {
  return items.map(({ sentence }) => sentence).join("; ");
}

export function output(prediction: Prediction): Cell {
  return prediction.class ?? prediction.value;
}
