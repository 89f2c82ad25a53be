// A regression's weights as a model, which every operation reads as it would one from a file.

import { caseCount, UNSEEN } from "../../model/design.ts";
import type { Binding, SourceModel, SourceTerm } from "../../model/source.ts";
import type { Feature } from "../../table/feature.ts";
import type { Family } from "./family.ts";
import type { Sample } from "./sample.ts";

export function sourceOf(
  {
    design,
    family,
    standard,
  }: Pick<Sample, "design" | "standard"> & { family: Pick<Family, "kind" | "link" | "outputs"> },
  features: readonly Feature[],
  weights: Float64Array,
): [SourceModel, Binding[]] {
  const outputs = Array.from({ length: family.outputs }, (_, k) => k);
  const weightsAt = (slot: number): number[] =>
    outputs.map((k) => (slot === UNSEEN ? 0 : standard.spread * weights[slot * outputs.length + k]));
  const terms: [SourceTerm, number[]][] = [];
  const bindings: Binding[] = [];
  let first = 0;
  for (const [feature, { type }] of features.entries()) {
    const slots = [...design.slots.subarray(first, first + caseCount(features[feature]))];
    first += slots.length;
    if (type === "category") {
      for (const slot of slots.filter((own) => own !== UNSEEN)) {
        const input = bindings.push({ feature, levels: slots.map((own) => Number(own === slot)) }) - 1;
        terms.push([{ kind: "number", input, offset: 0, scale: 1 }, weightsAt(slot)]);
      }
      continue;
    }
    // Two terms read the same amount, and take a missing one as 0 and as 1: their difference flags it.
    const [offset, spread] = [design.centres[feature], design.spreads[feature]];
    const term = {
      kind: "number",
      input: bindings.push({ feature }) - 1,
      offset,
      scale: 1 / spread,
    } as const;
    const [slopes, flags] = slots.map(weightsAt);
    terms.push(
      [{ ...term, fill: offset }, slopes.map((slope, k) => slope - flags[k])],
      [{ ...term, fill: offset + spread }, flags],
    );
  }
  const layer = {
    weights: outputs.map((k) => terms.map(([, own]) => own[k])),
    biases: weightsAt(0).map((intercept) => intercept + standard.centre),
    activation: "identity" as const,
  };
  const source: SourceModel = {
    format: "Elsewise",
    kind: family.kind,
    inputs: bindings.map(({ feature }) => ({ name: features[feature].name })),
    named: true,
    link: family.link,
    precision: "double",
    start: outputs.map(() => 0),
    scale: 1,
    offset: outputs.map(() => 0),
    trees: [],
    network: { terms: terms.map(([term]) => term), layers: [layer] },
  };
  return [source, bindings];
}
