import type { VNode } from "preact";
import type { RecourseAnswer } from "../../../src/index.ts";
import type { Subject } from "../../subject.ts";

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
