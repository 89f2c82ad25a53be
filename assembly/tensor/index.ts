// The entry of dist/tensor.wasm: the operators of src/tensor/, over float32.
//
// Nothing here checks an index or allocates. src/tensor/plan.ts gives every address, from shapes that it has checked.
// A load may run up to a panel past the end of a tensor, and the lanes beyond it are then ignored. A store never does.
export { allocate } from "../core/memory";
export { attend } from "./attention";
export { applyBinary, applyUnary } from "./elementwise";
export { copyStrided, take } from "./move";
export { normalize, softmax } from "./normalize";
export { multiply, pack } from "./product";
export { reduce } from "./reduce";
export { convolve, pool, setWindow } from "./window";
