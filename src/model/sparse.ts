// A sparse matrix stores no zeros, and XGBoost takes whatever is not stored for missing.
import type { Binding, SourceModel, SourceNode } from "./source.ts";

/** Whether zeros may have been missing to the model. The other libraries read a sparse matrix's as zeros. */
export function mayBeSparse({ format }: SourceModel): boolean {
  return /^(XGBoost|ONNX)/.test(format);
}

/** The model as it decides when every input of 0 is missing to it. A plan may still move a number from or to 0. */
export function withZerosMissing(
  source: SourceModel,
  bindings: readonly Binding[],
): { source: SourceModel; bindings: Binding[] } {
  function banded(node: SourceNode): SourceNode {
    if (node.kind === "leaf") return node;
    const children = { left: banded(node.left), right: banded(node.right) };
    return node.kind === "threshold" ? { ...node, ...children, zeroBand: 0 } : { ...node, ...children };
  }
  return {
    source: { ...source, trees: source.trees.map(({ output, root }) => ({ output, root: banded(root) })) },
    bindings: bindings.map(({ feature, levels }) =>
      levels ? { feature, levels: levels.map((level) => level || Number.NaN) } : { feature },
    ),
  };
}
