import { autoencoderMethod } from "./autoencoder/method.ts";
import { cltMethod } from "./clt/method.ts";
import { martingaleMethod } from "./martingale/method.ts";
import type { Method } from "./method.ts";
import { mlpMethod } from "./mlp/method.ts";
import { quantileMethod } from "./quantile/method.ts";
import { treeMethod } from "./tree/method.ts";

/** Every way to fit, by name. */
export const methods = {
  quantile: quantileMethod,
  mlp: mlpMethod,
  "moment-martingale": martingaleMethod,
  "predictive-clt": cltMethod,
  "optimal-tree": treeMethod,
  "forest-autoencoder": autoencoderMethod,
};

export type MethodName = keyof typeof methods;

/** The same list for code that treats every method alike. */
export const methodList = Object.entries(methods) as [MethodName, Method][];
