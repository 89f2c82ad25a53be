import { attribution } from "./capabilities/attribution/index.ts";
import { autoencoder } from "./capabilities/autoencoder/index.ts";
import { outcome } from "./capabilities/outcome/index.ts";
import { population } from "./capabilities/population/index.ts";
import { prediction } from "./capabilities/prediction/index.ts";
import { recourse } from "./capabilities/recourse/index.ts";
import { robust } from "./capabilities/robust/index.ts";
import { tree } from "./capabilities/tree/index.ts";
import { uncertainty } from "./capabilities/uncertainty/index.ts";

/** A bundle's parts are written in this order, so a new capability goes last. */
export const capabilities = [
  prediction,
  recourse,
  robust,
  population,
  attribution,
  outcome,
  uncertainty,
  tree,
  autoencoder,
] as const;
