import type { VNode } from "preact";
import { count, percent } from "../format.ts";
import type { Wait } from "../service/service.ts";
import type { Task } from "../service/use-task.ts";
import { Icon } from "./icon.tsx";

/** Why there is no fresh answer. It floats over the page, so that it moves nothing. */
export function TaskNotice({
  task: { problem, wait, retry, cancel },
  onDismiss,
}: {
  task: Task;
  onDismiss?(): void;
}): VNode | null {
  if (problem) {
    return (
      <div class="notice failed" role="alert">
        <Icon name="alert" />
        <p>{problem.message}</p>
        {problem.field === "" && (
          <button type="button" class="button" onClick={retry}>
            Try again
          </button>
        )}
        {onDismiss && (
          <button type="button" class="button" onClick={onDismiss}>
            Close
          </button>
        )}
      </div>
    );
  }
  if (!wait) return null;
  return (
    <div class="notice" role="status">
      <span class="spinner" />
      <p>{waitWords(wait)}</p>
      <button type="button" class="button" onClick={cancel}>
        Cancel
      </button>
    </div>
  );
}

function waitWords(wait: Wait): string {
  if (wait.reason === "slow") return "This is taking a while. Still waiting for the answer.";
  if (wait.reason === "rate") return `Too many requests. Asking again in ${count(wait.seconds, "second")}.`;
  if (wait.reason === "rows") return `Going through the rows: ${percent(wait.progress)} done.`;
  if (wait.queued) return "This is heavy work, and is waiting its turn.";
  return `This is heavy work, and is under way${wait.progress ? `: ${percent(wait.progress)} done` : ""}.`;
}
