import type { ComponentChildren, VNode } from "preact";
import { shortVersion } from "../format.ts";
import type { Model } from "../service/model.ts";
import type { Exchange, Task } from "../service/use-task.ts";
import type { Download } from "../tables/downloads.ts";
import { Command } from "./command.tsx";
import { Downloads } from "./downloads.tsx";
import { TaskNotice } from "./task-notice.tsx";

interface FrameProps<Value> {
  task: Task<Value | undefined>;
  /** Controls above the answer, which work even when there is none. */
  toolbar?: ComponentChildren;
  /** What to say while there is nothing to ask. */
  invitation?: string;
  downloads?(value: Value): Download[];
  footer?(value: Value): ComponentChildren;
  children(value: Value): ComponentChildren;
}

/** A task's result. From the moment that it does not answer what is in the form, nothing in it can be pressed. */
export function Frame<Value>({
  task,
  toolbar,
  invitation,
  downloads,
  footer,
  children,
}: FrameProps<Value>): VNode {
  const { value, problem, busy, isFresh } = task;
  return (
    <section class="results" aria-label="Answer" aria-busy={busy}>
      {toolbar}
      <div class="landing" tabIndex={-1}>
        <TaskNotice task={task} />
        {value ? (
          <>
            <fieldset class="answer" disabled={!isFresh} inert={problem !== undefined}>
              {children(value)}
            </fieldset>
            {downloads && <Downloads files={downloads(value)} isFresh={isFresh} />}
            {footer && (
              <fieldset class="answer" disabled={!isFresh}>
                {footer(value)}
              </fieldset>
            )}
          </>
        ) : (
          <div class="card placeholder">{invitation && <p>{invitation}</p>}</div>
        )}
      </div>
    </section>
  );
}

/** An operation's answer, with the command that repeats it. */
export function Results<Request extends object, Answer>({
  model,
  ...frame
}: { model: Model } & FrameProps<Exchange<Request, Answer>>): VNode {
  return (
    <Frame
      {...frame}
      footer={({ posting, version, engine, requestId }) => (
        <Command service={model.service} {...posting}>
          <p title={requestId ? `Request ${requestId}` : undefined}>
            {[version && `version ${shortVersion(version)}`, engine && `engine ${engine}`]
              .filter(Boolean)
              .join(" · ")}
          </p>
        </Command>
      )}
    />
  );
}
