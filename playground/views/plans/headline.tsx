import type { ComponentChildren, VNode } from "preact";
import type { RecourseAnswer, RecourseRequest } from "../../../src/index.ts";
import { Headline, Says } from "../../components/headline.tsx";
import { inWords, said } from "../../format.ts";
import { hasDemands } from "./demands.tsx";

export function PlansHeadline({
  request,
  answer,
}: {
  request: RecourseRequest;
  answer: RecourseAnswer;
}): VNode {
  const tone = answer.status === "already-met" ? "after" : "before";
  return (
    <Headline lead={<Says prediction={answer.prediction} tone={tone} />}>{sequel(request, answer)}</Headline>
  );
}

function sequel(
  request: RecourseRequest,
  { status, prediction, counterfactuals: [plan] }: RecourseAnswer,
): ComponentChildren {
  const goal = hasDemands(request) ? "the demands" : "the target";
  if (status === "already-met") return "Nothing needs to change.";
  if (status === "infeasible") return `No plan meets ${goal}.`;
  if (!plan) return "No plan was found.";
  const { length } = plan.changes;
  const isSameClass = plan.prediction.class !== undefined && plan.prediction.class === prediction.class;
  return (
    <>
      {inWords(length, "change makes", "changes make")} it{" "}
      <bdi class="after">{isSameClass ? `meet ${goal}` : said(plan.prediction)}</bdi>.
    </>
  );
}
