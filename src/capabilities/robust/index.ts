import { modelPart } from "../../bundle/model-part.ts";
import { perEngine } from "../../engine/engine.ts";
import type { RecourseExtension } from "../recourse/extension.ts";
import { searchContextOf } from "../recourse/index.ts";
import { Certifier, factoringSteps } from "./certifier.ts";
import { measureCurvature } from "./measure.ts";
import { curvaturePart } from "./part.ts";

const certifierOf = perEngine((engine) => new Certifier(searchContextOf(engine)));

export const robust = {
  parts: [curvaturePart],
  async packStep(bundle, rows, training, onProgress) {
    const curvature = await measureCurvature(
      modelPart.require(bundle),
      bundle.features,
      rows,
      training,
      onProgress,
    );
    return curvature ? curvaturePart.addTo(bundle, curvature) : bundle;
  },
  addOn: (engine, { robustness, target }) => robustness && certifierOf(engine).addOn(robustness, target),
  setUpSteps: ({ bundle }, { robustness }) => (robustness ? factoringSteps(bundle) : 0),
} satisfies RecourseExtension;
