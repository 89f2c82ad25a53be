import type { ComponentChildren, VNode } from "preact";
import type { Prediction, RecourseAnswer, RecourseRequest } from "../../../src/index.ts";
import { Headline, Says } from "../../components/headline.tsx";
import { type Format, inWords, said } from "../../format.ts";
import { hasDemands } from "./demands.tsx";
import { isDecided, isSuccess, scoreOf } from "./standing.ts";

interface Props {
  request: RecourseRequest;
  answer: RecourseAnswer;
  format: Format;
}

export function PlansHeadline(props: Props): VNode {
  const { request, answer, format } = props;
  const tone = answer.status === "already-met" && isSuccess(request.target, answer) ? "after" : "before";
  return (
    <Headline lead={<Says prediction={answer.prediction} tone={tone} format={format} />}>
      {sequel(props)}
    </Headline>
  );
}

function sequel({
  request,
  answer: {
    status,
    prediction,
    counterfactuals: [plan],
  },
  format,
}: Props): ComponentChildren {
  const { target } = request;
  const goal = hasDemands(request) ? "the demands" : "the target";
  const shortOf = (reached: Prediction): VNode => (
    <>
      <bdi>{String(target.class)}</bdi> only <bdi class="short">{format(scoreOf(target, reached))}</bdi>.
    </>
  );
  if (status === "already-met")
    return isDecided(target, prediction) ? "Nothing needs to change." : <>It gives {shortOf(prediction)}</>;
  if (status === "infeasible") return `No plan meets ${goal}.`;
  if (!plan) return "No plan was found.";
  const { length } = plan.changes;
  if (!isDecided(target, plan.prediction))
    return (
      <>
        {inWords(length, "change gives", "changes give")} {shortOf(plan.prediction)}
      </>
    );
  const isSame = said(plan.prediction, format) === said(prediction, format);
  return (
    <>
      {inWords(length, "change makes", "changes make")} it{" "}
      <bdi class="after">{isSame ? `meet ${goal}` : said(plan.prediction, format)}</bdi>.
    </>
  );
}
