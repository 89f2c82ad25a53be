import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { type Model, type Posting, postingOf } from "./model.ts";
import { Problem } from "./problem.ts";
import type { Call, Reply, Wait } from "./service.ts";

const TYPING_PAUSE_MS = 50;
/** A run that takes longer than this says so, and can be cancelled. */
const SLOW_MS = 1000;

interface Progress<Value> {
  /** The last result. It stays while the next is awaited, and if the next fails, so that the page keeps still. */
  value?: Value;
  problem?: Problem;
  wait?: Wait;
}

export interface Task<Value = unknown> extends Progress<Value> {
  busy: boolean;
  /** Whether `value` comes from the inputs as they are in this very render. */
  isFresh: boolean;
  retry(): void;
  cancel(): void;
}

/** An answer with the request that it answers, which may no longer be the one in the form. */
export interface Exchange<Request extends object = object, Answer = unknown> extends Reply<Answer> {
  request: Request;
  posting: Posting;
}

/** Runs again whenever `inputs` change. A run that has been replaced is aborted, and nothing more of it is heard. */
export function useTask<Value>(
  run: (call: Call) => Promise<Value>,
  inputs: unknown[],
  pause = 0,
): Task<Value> {
  const [{ ended, ...progress }, setProgress] = useState<Progress<Value> & { ended?: AbortController }>({});
  const [attempt, setAttempt] = useState(0);
  const controller = useMemo(() => new AbortController(), [...inputs, attempt]);
  const isFirst = useRef(true);
  const { signal } = controller;
  const report = (news: Progress<Value>): void => {
    if (!signal.aborted)
      setProgress(({ value }) => ({ value, ...news, ended: news.wait ? undefined : controller }));
  };

  useEffect(() => {
    // A fault at a field stays until the next run ends, so that it does not blink with each key.
    setProgress(({ value, problem }) => ({ value, problem: problem?.field ? problem : undefined }));
    const slow = setTimeout(() => report({ wait: { reason: "slow" } }), pause + SLOW_MS);
    const hear = (news: Progress<Value>): void => {
      clearTimeout(slow);
      report(news);
    };
    const start = (): Promise<void> =>
      run({ signal, onWait: (wait) => hear({ wait }) }).then(
        (value) => hear({ value }),
        (error) => hear({ problem: Problem.of(error) }),
      );
    const timer = setTimeout(start, isFirst.current ? 0 : pause);
    isFirst.current = false;
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [controller]);

  const busy = ended !== controller;
  return {
    ...progress,
    busy,
    isFresh: !busy && !progress.problem,
    retry: () => setAttempt(attempt + 1),
    cancel() {
      report({ problem: new Problem("The request was cancelled.") });
      controller.abort();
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
  const ask = async (call: Call): Promise<Exchange<Request, Answer>> => {
    if (request instanceof Problem) throw request;
    const posting = postingOf(model, operation, request);
    const slot = `${model.name} ${operation}`;
    const reply = await model.service.call<Answer>(posting.path, { ...call, body: posting.body, slot });
    return { ...reply, request, posting };
  };
  return useTask(
    ask,
    [model, operation, request instanceof Problem ? request.message : JSON.stringify(request)],
    pause,
  );
}

/** Something that goes with a task's value, as it was when that value was last fresh. */
export function useAsAnswered<Value>(value: Value, { isFresh }: Task): Value {
  const held = useRef(value);
  if (isFresh) held.current = value;
  return held.current;
}
