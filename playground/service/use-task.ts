import { useEffect, useRef, useState } from "preact/hooks";
import { type Model, pathOf } from "./model.ts";
import { Problem } from "./problem.ts";
import type { Call, Reply, Wait } from "./service.ts";

const TYPING_PAUSE_MS = 50;

interface Progress<Value> {
  /** The last result. It stays while the next is awaited, and if the next fails, so that the page keeps still. */
  value?: Value;
  problem?: Problem;
  wait?: Wait;
  busy: boolean;
}

export interface Task<Value = unknown> extends Progress<Value> {
  retry(): void;
  cancel(): void;
}

/** An answer with the request that it answers, which may no longer be the one in the form. */
export interface Exchange<Request extends object = object, Answer = unknown> extends Reply<Answer> {
  path: string;
  request: Request;
}

/** Runs again whenever `inputs` change. A run that has been replaced is aborted, and nothing more of it is heard. */
export function useTask<Value>(
  run: (call: Call) => Promise<Value>,
  inputs: unknown[],
  pause = 0,
): Task<Value> {
  const [progress, setProgress] = useState<Progress<Value>>({ busy: true });
  const [attempt, setAttempt] = useState(0);
  const current = useRef<AbortController | undefined>(undefined);

  useEffect(() => {
    const delay = current.current ? pause : 0;
    const controller = new AbortController();
    current.current = controller;
    const { signal } = controller;
    const report = (news: Progress<Value>): void => {
      if (!signal.aborted) setProgress(({ value }) => ({ value, ...news }));
    };
    setProgress(({ value, problem }) => ({ value, problem, busy: true }));
    const timer = setTimeout(() => {
      run({ signal, onWait: (wait) => report({ wait, busy: true }) }).then(
        (value) => report({ value, busy: false }),
        (error) => report({ problem: Problem.of(error), busy: false }),
      );
    }, delay);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [...inputs, attempt]);

  return {
    ...progress,
    retry: () => setAttempt(attempt + 1),
    cancel() {
      current.current?.abort();
      setProgress(({ value }) => ({
        value,
        problem: new Problem("The request was cancelled."),
        busy: false,
      }));
    },
  };
}

/** Keeps an operation's answer up with a request as it is edited. A form that has no request gives its problem. */
export function useAnswer<Request extends object, Answer>(
  model: Model,
  operation: string,
  request: Request | Problem,
  pause = TYPING_PAUSE_MS,
): Task<Exchange<Request, Answer>> {
  const path = pathOf(model, operation);
  const ask = async (call: Call): Promise<Exchange<Request, Answer>> => {
    if (request instanceof Problem) throw request;
    return { ...(await model.service.call<Answer>(path, { ...call, body: request })), path, request };
  };
  return useTask(
    ask,
    [model.service, path, request instanceof Problem ? request.message : JSON.stringify(request)],
    pause,
  );
}
