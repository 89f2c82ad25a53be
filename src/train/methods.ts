import { autoencoderMethod } from "../capabilities/autoencoder/fit/method.ts";
import { quantileMethod } from "../capabilities/outcome/fit/method.ts";
import { mlpMethod } from "../capabilities/prediction/fit/method.ts";
import { treeMethod } from "../capabilities/tree/fit/method.ts";
import { cltMethod } from "../capabilities/uncertainty/fit/clt/method.ts";
import { martingaleMethod } from "../capabilities/uncertainty/fit/martingale/method.ts";
import type { Method } from "../fit/method.ts";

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
