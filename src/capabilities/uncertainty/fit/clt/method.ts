import { labelledFields } from "../../../../fit/labelled.ts";
import { defineMethod } from "../../../../fit/method.ts";

export const cltMethod = defineMethod({
  summary: "Learn a regression, with intervals from how it moved as its rows were added",
  options: labelledFields,
  async run(options, materials) {
    const { fitClt } = await import("./regression.ts");
    return fitClt(options, materials);
  },
});
