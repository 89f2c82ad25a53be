export type { PredictRequest } from "./index.ts";
