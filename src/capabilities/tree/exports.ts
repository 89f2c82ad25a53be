export type { TreeAnswer, TreeRequest } from "./answer.ts";
