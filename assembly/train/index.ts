// The entry of dist/train.wasm, which holds what only fitting needs, so that a Worker does not carry it.
// src/kernel/trees/exports.ts gives the same list its types.
export { allocate } from "../memory";
export * from "./diffusion/exports";
export * from "./exports";
export * from "./optimal/exports";
