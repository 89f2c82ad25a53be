// What the kernel offers to TypeScript. Objects cross the boundary as opaque pointers.
export * from "./attribution/exports";
export * from "./autoencoder/exports";
export { allocate } from "./core/memory";
export * from "./model/exports";
export * from "./outcome/exports";
export * from "./population/exports";
export * from "./recourse/exports";
export * from "./recourse/problem/links/exports";
export * from "./transport/exports";
