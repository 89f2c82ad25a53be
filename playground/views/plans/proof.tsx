import type { VNode } from "preact";
import type { RecourseAnswer, RecourseRequest } from "../../../src/index.ts";
import { Verdict } from "../../components/verdict.tsx";
import { rounded } from "../../format.ts";
import type { Subject } from "../../subject.ts";
import { hasDemands } from "./demands.tsx";
import { SCOPES } from "./search.ts";

/** An answer's status in plain words. */
export function Proof({
  answer: { status, lowerBound },
  request,
}: {
  answer: RecourseAnswer;
  request: RecourseRequest;
}): VNode {
  const { search = "anywhere" } = request;
  const place = search === "anywhere" ? "within the rules" : SCOPES[search];
  const scope = hasDemands(request) ? `${place} that meets the demands` : place;
  const floor = lowerBound ? `None ${scope} costs less than ${rounded(lowerBound)}. ` : "";
  const advice = `${floor}More effort, under Search, may do better.`;
  const [tone, title, detail] = (
    {
      optimal: ["good", "Proved cheapest.", `No plan ${scope} costs less than plan 1.`],
      feasible: ["doubt", "These plans work, but are not proved cheapest.", advice],
      infeasible: ["bad", "Proved impossible.", `No plan ${scope} reaches the target.`],
      unknown: ["doubt", "The search ran out, and a plan may still exist.", advice],
      "already-met": ["good", "Target met.", "Change a value or the target, or pick someone else."],
    } as const
  )[status];
  return (
    <Verdict tone={tone} title={title}>
      {detail}
    </Verdict>
  );
}

export function Obstacles({
  answer: { obstacles, irreducible },
  subject,
}: {
  answer: RecourseAnswer;
  subject: Subject;
}): VNode | null {
  if (!obstacles) return null;
  const yoursFirst = obstacles.toSorted(
    (a, b) => Number(a.source === "bundle") - Number(b.source === "bundle"),
  );
  return (
    <section class="card sheet">
      <h3>{obstacles.length > 1 ? "Together, these rules are in the way" : "What is in the way"}</h3>
      {obstacles.length === 0 && (
        <p>The model itself. It would not reach the target even with every rule lifted.</p>
      )}
      <ul class="obstacles">
        {yoursFirst.map(({ sentence, source, feature }, place) => (
          <li key={place}>
            <span>{sentence}</span>
            {source === "request" && feature !== undefined && subject.locked.has(feature) ? (
              <button
                type="button"
                class="button"
                aria-label={`Unlock ${feature}`}
                onClick={() => subject.toggleLock(feature)}
              >
                Unlock
              </button>
            ) : (
              <small>{source === "bundle" ? "set by the bundle" : "set by you"}</small>
            )}
          </li>
        ))}
      </ul>
      {irreducible === false && <p>Fewer of them may be enough. More effort may tell.</p>}
    </section>
  );
}
