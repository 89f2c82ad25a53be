import type { ComponentChildren, VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { curlCommand } from "../service/curl.ts";
import type { Model } from "../service/model.ts";
import type { Exchange, Task } from "../service/use-task.ts";
import { Icon } from "./icon.tsx";
import { TaskNotice } from "./task-notice.tsx";

const COPIED_MS = 2000;
const SHORT_HASH = 12;
/** More of a long command is copied than shown. */
const MOST_SHOWN = 4000;

interface Props<Request extends object, Answer> {
  model: Model;
  task: Task<Exchange<Request, Answer>>;
  /** Controls above the answer, which work even when there is none. */
  toolbar?: ComponentChildren;
  children(exchange: Exchange<Request, Answer>): ComponentChildren;
}

/** A view's answer, with the command that repeats it. It fades while it does not answer what is in the form. */
export function Results<Request extends object, Answer>({
  model,
  task,
  toolbar,
  children,
}: Props<Request, Answer>): VNode {
  const { value: exchange, problem, busy } = task;
  return (
    <section class="results" aria-label="Answer" aria-busy={busy}>
      {toolbar}
      <TaskNotice task={task} />
      {exchange ? (
        <div class="answer" inert={problem !== undefined}>
          {children(exchange)}
          <Receipt model={model} exchange={exchange} />
        </div>
      ) : (
        <div class="card placeholder" />
      )}
    </section>
  );
}

function Receipt({ model, exchange }: { model: Model; exchange: Exchange }): VNode {
  const { path, request, version, engine, requestId } = exchange;
  const command = curlCommand(model.service.url(path), request, model.service.hasToken);
  const [copy, setCopy] = useState<"ready" | "done" | "by-hand">("ready");
  const [isOpen, setOpen] = useState(false);
  const listing = useRef<HTMLPreElement>(null);

  useEffect(() => {
    if (copy === "by-hand" && listing.current) getSelection()?.selectAllChildren(listing.current);
    const timer = copy === "done" ? setTimeout(() => setCopy("ready"), COPIED_MS) : undefined;
    return () => clearTimeout(timer);
  }, [copy]);

  async function copyCommand(): Promise<void> {
    try {
      await navigator.clipboard.writeText(command);
      setCopy("done");
    } catch {
      // A page on plain HTTP has no clipboard.
      setOpen(true);
      setCopy("by-hand");
    }
  }

  const isCut = command.length > MOST_SHOWN && copy !== "by-hand";
  return (
    <footer class="receipt">
      <div>
        <button type="button" class="button copy" aria-live="polite" onClick={copyCommand}>
          <Icon name={copy === "done" ? "check" : "copy"} />
          {{ ready: "Copy as curl", done: "Copied", "by-hand": "Copy it below" }[copy]}
        </button>
        <button type="button" class="button quiet" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          Request
          <Icon name="down" />
        </button>
        <p title={requestId ? `Request ${requestId}` : undefined}>
          {[version && `version ${version.slice(0, SHORT_HASH)}`, engine && `engine ${engine}`]
            .filter(Boolean)
            .join(" · ")}
        </p>
      </div>
      {isOpen && <pre ref={listing}>{isCut ? `${command.slice(0, MOST_SHOWN)}…` : command}</pre>}
    </footer>
  );
}
