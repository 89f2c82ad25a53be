import { Engine } from "../../engine.ts";
import type { OnProgress } from "../../operations/operation.ts";
import { prepare } from "../../operations/task.ts";
import { fit } from "../../train/fit.ts";
import type { TransportRequest } from "../../transport/request.ts";
import { transport } from "../../transport/transport.ts";
import type { DeviceChoice, Order, Solver } from "./order.ts";

export type { DeviceChoice, Order, Solution, Solver } from "./order.ts";

export async function openSolver(_choice: DeviceChoice): Promise<Solver> {
  let last: { version: string; engine: Engine } | undefined;
  const run = async (order: Order, onProgress: OnProgress, onWarning: (message: string) => void) => {
    if (order.kind === "transport") return transport(order.request as TransportRequest);
    if (order.kind === "fit") return fit({ ...order.options, onProgress, onWarning });
    const { version } = order;
    if (last?.version !== version) last = { version, engine: await Engine.open(await order.bundle()) };
    return prepare(last.engine, order.operation, order.request).run(onProgress);
  };
  return {
    async solve(order, onProgress) {
      const warnings: string[] = [];
      const result = await run(
        order,
        (done, total) => onProgress(done / total),
        (message) => warnings.push(message),
      );
      return { result, device: "cpu", warnings };
    },
    async close() {
      last = undefined;
    },
  };
}
