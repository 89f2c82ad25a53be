// From the root of the repository, where npm runs every script.
export const COMMAND = "dist/src/cli/main.js";
export const EXAMPLE = "examples/credit";
export const EXAMPLE_BUNDLE = "dist/examples/credit.bin";
export const LINEAR_BUNDLE = "dist/examples/credit-linear.bin";
export const PLAYGROUND_ASSETS = "dist/playground/assets.js";
