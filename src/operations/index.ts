import type { Engine } from "../engine.ts";
import { attributeOperation } from "./attribute.ts";
import { decodeOperation, encodeOperation } from "./autoencoder.ts";
import { describeOperation } from "./describe.ts";
import type { Operation } from "./operation.ts";
import { outcomeOperation, treatmentOperation } from "./outcome.ts";
import { populationOperation } from "./population.ts";
import { predictOperation } from "./predict.ts";
import { recourseOperation } from "./recourse.ts";
import { treeOperation } from "./tree.ts";
import { distributionOperation, uncertaintyOperation } from "./uncertainty.ts";

/** Everything that can be asked of a bundle, by name. */
export const operations = {
  describe: describeOperation(servedBy),
  predict: predictOperation,
  recourse: recourseOperation,
  population: populationOperation,
  attribute: attributeOperation,
  outcome: outcomeOperation,
  treatment: treatmentOperation,
  uncertainty: uncertaintyOperation,
  distribution: distributionOperation,
  tree: treeOperation,
  encode: encodeOperation,
  decode: decodeOperation,
};

export type OperationName = keyof typeof operations;

/** The same list for code that treats every operation alike. */
export const operationList = Object.entries(operations) as [OperationName, Operation][];

function servedBy(engine: Engine): string[] {
  return operationList.filter(([, operation]) => !operation.refusal(engine)).map(([name]) => name);
}
