// The entry of dist/train.wasm, which holds what only fitting needs, so that a Worker does not carry it.
export { allocate } from "../core/memory";
export * from "./diffusion/exports";
export * from "./exports";
export * from "./optimal/exports";
