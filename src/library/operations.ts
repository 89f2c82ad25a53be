import { attributeOperation } from "../capabilities/attribution/operations.ts";
import { decodeOperation, encodeOperation } from "../capabilities/autoencoder/operations.ts";
import { outcomeOperation, treatmentOperation } from "../capabilities/outcome/operations.ts";
import { populationOperation } from "../capabilities/population/operations.ts";
import { predictOperation } from "../capabilities/prediction/operations.ts";
import { recourseOperation } from "../capabilities/recourse/operations.ts";
import { treeOperation } from "../capabilities/tree/operations.ts";
import { distributionOperation, uncertaintyOperation } from "../capabilities/uncertainty/operations.ts";
import type { Engine } from "../engine/engine.ts";
import type { Operation } from "../engine/operation.ts";
import { describeOperation } from "./describe.ts";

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
