import * as z from "zod";
import { ElsewiseError } from "../../../../core/errors.ts";
import { labelledFields } from "../../../../fit/labelled.ts";
import { defineMethod } from "../../../../fit/method.ts";
import { mixtureWeight } from "../../refits-part.ts";

export const martingaleMethod = defineMethod({
  summary: "Learn a regression, or a column's distribution, with its moment martingale posterior",
  options: {
    ...labelledFields,
    label: labelledFields.label.optional().describe("The column to predict"),
    column: z
      .string()
      .optional()
      .describe("In place of a label, a column of numbers whose distribution is wanted"),
    weight: mixtureWeight
      .optional()
      .describe(
        "From 0, the Bayesian bootstrap, to 1, the parametric model; by default the energy score chooses",
      ),
  },
  async run({ label, column, weight, ...rest }, materials) {
    const { columns } = materials.table;
    if (label !== undefined && column !== undefined)
      throw new ElsewiseError("invalid-request", "column", "Give either a label or a column, not both.");
    if (label !== undefined && columns.length > 1) {
      const { fitMartingale } = await import("./regression.ts");
      return fitMartingale({ ...rest, label }, weight, materials);
    }
    if (column === undefined && columns.length > 1) {
      const message = "Give a label to predict, or a column whose distribution is wanted.";
      throw new ElsewiseError("invalid-request", "label", message);
    }
    const [stray] =
      Object.entries(rest).find(([name, given]) => name in labelledFields && given !== undefined) ?? [];
    if (stray) {
      const message = `The fit of one column's distribution has no use for ${stray}. Leave it out.`;
      throw new ElsewiseError("invalid-request", stray, message);
    }
    const { fitColumn } = await import("./column.ts");
    return fitColumn(column ?? label ?? columns[0].name, weight, materials);
  },
});
