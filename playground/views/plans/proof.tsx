import type { VNode } from "preact";
import type { RecourseAnswer, RecourseRequest } from "../../../src/index.ts";
import { type Effort, effortAdvice } from "../../components/effort.tsx";
import { Verdict } from "../../components/verdict.tsx";
import { count, exact, rounded } from "../../format.ts";
import { hasDemands } from "./demands.tsx";
import { SCOPES } from "./search.ts";
import { isSuccess } from "./standing.ts";

interface Props {
  request: RecourseRequest;
  answer: RecourseAnswer;
  effort: Effort;
}

/** An answer's status in plain words. */
export function Proof(props: Props): VNode {
  const [tone, title, detail] = wordsFor(props);
  return (
    <Verdict tone={tone} title={title}>
      {detail} {props.effort.note}
    </Verdict>
  );
}

function wordsFor({
  request,
  answer,
  effort,
}: Props): [tone: "good" | "doubt" | "bad", title: string, detail: string] {
  const { status, lowerBound, rows, counterfactuals } = answer;
  const { search = "anywhere", target } = request;
  if ((status === "already-met" || counterfactuals.length > 0) && !isSuccess(target, answer)) {
    const detail = `The probability that you ask for is too low to make it ${target.class}. Raise it, or leave it empty.`;
    return ["doubt", "The target is met, but the decision stands.", detail];
  }
  if (status === "already-met")
    return ["good", "Target met.", "Change a value or the target, or pick someone else."];
  if (rows && rows.searched < rows.total) {
    const title =
      counterfactuals.length > 0
        ? "These plans work, but are not proved cheapest."
        : "No kept row is a plan.";
    const kept = `The bundle keeps only ${exact(rows.searched)} of the table's ${count(rows.total, "row")}, and only those were searched.`;
    return ["doubt", title, `${kept} Search anywhere, or pack with --real-plans, which keeps more.`];
  }
  const place = search === "anywhere" ? "within the rules" : SCOPES[search];
  const scope = hasDemands(request) ? `${place} that meets the demands` : place;
  if (status === "optimal") return ["good", "Proved cheapest.", `No plan ${scope} costs less than plan 1.`];
  if (status === "infeasible") return ["bad", "Proved impossible.", `No plan ${scope} reaches the target.`];
  const floor = lowerBound ? `None ${scope} costs less than ${rounded(lowerBound)}. ` : "";
  const title =
    status === "feasible"
      ? "These plans work, but are not proved cheapest."
      : "The search ran out, and a plan may still exist.";
  return ["doubt", title, floor + effortAdvice(effort)];
}
