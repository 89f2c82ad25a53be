import { Engine } from "../engine/engine.ts";
import type { Operation } from "../engine/operation.ts";
import { type OperationName, operationList, type operations } from "./operations.ts";
import { checkRequest } from "./task.ts";

type Method<Declared> =
  Declared extends Operation<infer Request, infer Answer>
    ? (...request: undefined extends Request ? [request?: Request] : [request: Request]) => Answer
    : never;

/** A loaded bundle, with a synchronous method for each operation. Dropping it frees its memory. */
export type Explainer = { readonly [Name in OperationName]: Method<(typeof operations)[Name]> };

/**
 * Checks a bundle and makes it ready to answer.
 *
 * @example
 * const explainer = await load(await readFile("credit.bin"));
 * const { status, counterfactuals } = explainer.recourse({ instance, target: { class: "good" } });
 */
export async function load(bundle: Uint8Array | ArrayBuffer): Promise<Explainer> {
  const engine = await Engine.open(bundle);
  const methods = operationList.map(([name, operation]) => {
    const refusal = operation.refusal(engine);
    return [name, (request: unknown) => operation.run(engine, checkRequest(operation, refusal, request))];
  });
  return Object.fromEntries(methods);
}

/** Runs an operation that is known only by name, on a request that may be anything. The method checks it. */
export function perform(explainer: Explainer, name: OperationName, request: unknown): unknown {
  return (explainer[name] as (request: unknown) => unknown)(request);
}
