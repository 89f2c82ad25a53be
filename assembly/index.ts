// What the kernel offers to TypeScript; src/kernel/exports gives the same lists their types there.
// Objects cross the boundary as opaque pointers.
export * from "./attribution/exports";
export * from "./embedding/exports";
export * from "./linear/exports";
export * from "./local/exports";
export { allocate } from "./memory";
export * from "./model/exports";
export * from "./oblique/exports";
export * from "./outcome/exports";
export * from "./population/exports";
export * from "./recourse/exports";
export * from "./robust/exports";
export * from "./transport/exports";
