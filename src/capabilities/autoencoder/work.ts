// What an autoencoder's operations take, in steps of about a nanosecond.
import { LASSO_SWEEPS, MAX_NEIGHBOURS } from "../../../assembly/autoencoder/abi.ts";
import type { AutoencoderFit } from "./part.ts";
import { type DecodeRequest, type EncodeRequest, NEIGHBOURS } from "./request.ts";

/** To go down one tree, and to carry one value between JSON and the kernel. */
const DESCENT = 80;
const VALUE = 150;
/** What one value of an answer takes in memory, with its JSON. */
const VALUE_BYTES = 64;

interface Work {
  steps: number;
  bytes: number;
}

export function densitySteps({ patchRoots, features }: AutoencoderFit): number {
  return patchRoots.length * (DESCENT / 2 + 2 * features.length);
}

export function encodeWork(fit: AutoencoderFit, { rows }: EncodeRequest): Work {
  const { dimensions, features } = fit;
  const each = codeSteps(fit) + densitySteps(fit) + VALUE * (features.length + dimensions);
  return { steps: rows.length * each, bytes: rows.length * dimensions * VALUE_BYTES };
}

export function decodeWork(
  fit: AutoencoderFit,
  { codes, decoder = "neighbours", neighbours = NEIGHBOURS }: DecodeRequest,
): Work {
  const {
    dimensions,
    trees,
    entries,
    features: { length: width },
  } = fit;
  const scan = (entries.length / width) * (3 + dimensions);
  const intersection = trees * (8 * DESCENT + trees * (4 + width));
  const each = {
    neighbours: scan + width * neighbours * (10 + neighbours),
    relabelling: intersection,
    lasso: scan + intersection + MAX_NEIGHBOURS * trees * (2 * DESCENT + 6 * LASSO_SWEEPS),
  }[decoder];
  return { steps: codes.length * (each + VALUE * width), bytes: codes.length * width * VALUE_BYTES };
}

function codeSteps({ trees, dimensions }: AutoencoderFit): number {
  return trees * (DESCENT + dimensions);
}
