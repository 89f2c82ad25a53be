import type { Operation } from "../engine/operation.ts";
import { bind } from "../engine/operation.ts";
import { openEngine } from "./bundles.ts";
import { type OperationName, operationList, type operations } from "./operations.ts";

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
  const engine = await openEngine(bundle);
  return Object.fromEntries(
    operationList.map(([name, operation]) => [name, bind(engine, operation)]),
  ) as Explainer;
}
