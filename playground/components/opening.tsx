import type { VNode } from "preact";
import { linkTo, type Route } from "../route.ts";
import type { Task } from "../service/use-task.ts";
import { Empty } from "./empty.tsx";
import { TaskNotice } from "./task-notice.tsx";

/** The page while it has no model: `task` lists the models, or opens one of them. */
export function Opening({ task, route }: { task: Task; route: Route }): VNode {
  if (task.problem && !task.busy) {
    return (
      <Empty title="No model could be opened" icon="alert">
        <p role="alert">{task.problem.message}</p>
        {task.problem.field === "version" ? (
          <a class="button primary" href={linkTo({ ...route, version: undefined })}>
            Open the latest version
          </a>
        ) : (
          <button type="button" class="button primary" onClick={task.retry}>
            Try again
          </button>
        )}
      </Empty>
    );
  }
  if (task.isFresh && route.model === undefined) {
    return (
      <Empty title="No models yet">
        <p>
          Make a bundle with <code>elsewise pack</code>, and upload it with <code>elsewise push</code>. To see
          models that are stored already, use a token.
        </p>
      </Empty>
    );
  }
  return (
    <div class="split" aria-busy="true">
      <div class="card placeholder" />
      <div class="card placeholder" />
      {task.wait && <TaskNotice task={task} />}
    </div>
  );
}
