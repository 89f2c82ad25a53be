// The Worker that this repository deploys. To serve another model, import its bundle and add it to `models`.
import credit from "../dist/examples/credit.bin";
import creditLinear from "../dist/examples/credit-linear.bin";
import smoking from "../examples/smoking/fit.bin";
import { createApp } from "./app.ts";
import { entrypointOf } from "./rpc.ts";

const app = createApp({ models: { credit, "credit-linear": creditLinear, smoking } });

export default app;
/** What other Workers bind to, for RPC. */
export const Elsewise = entrypointOf(app);
