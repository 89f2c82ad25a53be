export {
  type BandPoint,
  type PredictiveCltOptions,
  predictiveClt,
  type SequentialLearner,
} from "./clt/bands.ts";
export { type FitOptions, fit } from "./fit.ts";
