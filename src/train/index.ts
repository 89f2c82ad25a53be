export {
  type BandPoint,
  type PredictiveCltOptions,
  predictiveClt,
  type SequentialLearner,
} from "../capabilities/uncertainty/fit/clt/bands.ts";
export { type FitOptions, fit } from "./fit.ts";
