// The registry's operations, with their types.
import type { Intersection } from "../bundle/part.ts";
import { operationsOf } from "../engine/capability.ts";
import { type Description as DescriptionOf, describeOperation } from "../engine/describe.ts";
import type { Operation } from "../engine/operation.ts";
import { capabilities } from "../registry.ts";

type Registered = (typeof capabilities)[number];
type Parts = Extract<Registered, { parts: unknown }>["parts"][number];
type Operations = Intersection<Extract<Registered, { operations: unknown }>["operations"]>;

/** What `describe` tells of a bundle. */
export type Description = DescriptionOf<Parts>;

/** Everything that can be asked of a bundle, by name. */
export const operations = {
  describe: describeOperation<Parts>(capabilities),
  ...(Object.fromEntries(operationsOf(capabilities)) as Operations),
};

export type OperationName = keyof typeof operations;

/** The same list for code that treats every operation alike. */
export const operationList = Object.entries(operations) as [OperationName, Operation][];
