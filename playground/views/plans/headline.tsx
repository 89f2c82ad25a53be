import type { ComponentChildren, VNode } from "preact";
import type { Prediction, RecourseAnswer } from "../../../src/index.ts";
import { rounded } from "../../format.ts";

const NUMBERS = ["Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine"];

type Answer = Pick<RecourseAnswer, "prediction"> & Partial<RecourseAnswer>;

export function Headline({ answer }: { answer: Answer }): VNode {
  return (
    <h3 class="headline" aria-live="polite" aria-atomic="true">
      <span>
        The model says{" "}
        <bdi class={answer.status === "already-met" ? "after" : "before"}>{said(answer.prediction)}</bdi>.
      </span>{" "}
      <span>{sequel(answer)}</span>
    </h3>
  );
}

function sequel({ status, prediction, counterfactuals: [plan] = [] }: Answer): ComponentChildren {
  if (status === "already-met") return "Nothing needs to change.";
  if (status === "infeasible") return "No plan reaches the target.";
  if (!plan) return status && "No plan was found.";
  const { length } = plan.changes;
  const subject = length === 1 ? "One change makes" : `${NUMBERS[length - 2] ?? length} changes make`;
  const isSameClass = plan.prediction.class !== undefined && plan.prediction.class === prediction.class;
  return (
    <>
      {subject} it <bdi class="after">{isSameClass ? "meet the target" : said(plan.prediction)}</bdi>.
    </>
  );
}

function said(prediction: Prediction): string {
  return prediction.class ?? rounded(prediction.value);
}
