export type { TransportAnswer, TransportRequest } from "./request.ts";
export { transport } from "./transport.ts";
