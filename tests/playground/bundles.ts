// Bundles unlike the examples, from models so small that their answers are plain.
import { readFileSync } from "node:fs";
import { pack } from "../../src/index.ts";
import { bundleOfFit, DOSE, fitOf, normalWeights } from "../capabilities/outcome/fits.ts";
import { csv, model, range, stump } from "../pack/models.ts";

export const MARKUP = `<img src=x onerror="report('ran')">`;
export const SHELL = "it's $(echo no) `echo no` \\ \u202e$HOME";
export const LONG = "Unbroken".repeat(12);

/** It gives the second class once MARKUP reaches 5, or "__proto__" does. */
export const hostile = () =>
  pack({
    model: model([MARKUP, "__proto__", "constructor", `${LONG}_${SHELL}`], {
      classes: 2,
      trees: [
        stump(0, { at: 5, left: -1, right: 2 }),
        stump(1, { at: 5, left: 0, right: 2 }),
        stump(3, { right: 2 }),
      ],
    }),
    data: csv({
      [MARKUP]: [1, 2, 3, 9],
      ["__proto__"]: [1, 0, 1, 8],
      constructor: [1, 2],
      [LONG]: [MARKUP, MARKUP, SHELL],
    }),
    features: { classes: [`</script>${LONG}`, MARKUP] },
    sampleRows: 4,
  });

/** "mid" leads until a reaches 5 for "low", or b reaches 5 for "high". It publishes no rows. */
export const threeClasses = () =>
  pack({
    model: model(["a", "b"], {
      classes: 3,
      trees: [stump(0, { at: 5, right: 3 }), stump(0, { left: 1, right: 1 }), stump(1, { at: 5, right: 3 })],
      outputs: [0, 1, 2],
    }),
    data: csv({ a: range(9), b: range(9) }),
    features: { classes: ["low", "mid", "high"] },
  });

/** Each of 40 features adds 1 from 50 up. The last, and cheapest, has a code. */
export const wideRegression = () => {
  const names = range(40, (index) => `x${index}`);
  return pack({
    model: model(names, { trees: names.map((_, index) => stump(index, { at: 50, right: 1 })) }),
    features: {
      features: names
        .map((name, index) => ({
          name,
          type: "integer",
          min: 0,
          max: 60,
          scale: 10 + index,
          ...(index === 39 && { special: [-9] }),
        }))
        .reverse(),
    },
  });
};

/** It goes from 1.4301 to 1.4342 once x reaches 5. */
export const fineRegression = () =>
  pack({
    model: model(["x"], { trees: [stump(0, { at: 5, left: 1.4301, right: 1.4342 })] }),
    data: csv({ x: range(9) }),
  });

/** It gives the second of these classes once x reaches 5. */
export const twoClasses = (classes) =>
  pack({
    model: model(["x"], { classes: 2, trees: [stump(0, { at: 5, left: -1, right: 1 })] }),
    data: csv({ x: range(9) }),
    features: { classes },
  });

/** With no features file and no samples. */
export const asInTheReadme = () =>
  pack({
    model: readFileSync("examples/credit/model.json"),
    data: readFileSync("examples/credit/data.csv"),
    label: "Risk",
  });

export const scoreOnly = (classes = 0) => pack({ model: model(["a"], { classes }) });

// biome-ignore format: y = 3x + e, as a row for the bias, z and x
export const dose = () => bundleOfFit(fitOf(DOSE, { weights: normalWeights(() => [[0, 0], [0, 0], [3, 0]]) }));
