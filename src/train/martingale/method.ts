import { bundleOf, labelledFields, readLabelled } from "../labelled.ts";
import { defineMethod } from "../method.ts";

export const martingaleMethod = defineMethod({
  summary: "Learn a linear or logistic regression",
  options: labelledFields,
  async run(options, materials) {
    const [{ Sample }, { fitRegression }, { sourceOf }] = await Promise.all([
      import("../regression/sample.ts"),
      import("../regression/newton.ts"),
      import("../regression/model.ts"),
    ]);
    const labelled = readLabelled(options, materials);
    const sample = new Sample(labelled, options.label);
    const { weights } = await fitRegression(sample, () => materials.session.advance(0));
    return bundleOf(...sourceOf(sample, labelled.schema.features, weights), labelled, options);
  },
});
