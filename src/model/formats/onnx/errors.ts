import type { ElsewiseError } from "../../../core/errors.ts";
import { invalid, unsupported } from "../refusals.ts";

export const SAVE_ONNX = 'open("model.onnx", "wb").write(skl2onnx.to_onnx(model, X[:1]).SerializeToString())';

/** The error for a file that breaks ONNX's rules. `fault` has no full stop. */
export function damaged(fault: string): ElsewiseError {
  return invalid(`The ONNX model is damaged: ${fault}. Save it again with ${SAVE_ONNX}.`);
}

/** The error for a sound graph that cannot be read. `action` follows "The ONNX model", and has no full stop. */
export function beyondReach(action: string): ElsewiseError {
  return unsupported(
    `The ONNX model ${action}, which is not supported. Convert one forest, boosted model, tree, linear model or MLP, behind nothing but scalers, imputers and encoders, with ${SAVE_ONNX}.`,
  );
}
