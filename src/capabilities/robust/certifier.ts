// ElliCE (Turbal, Voitsitska and Semenova 2025): plans that hold for every model in an ellipsoid around the packed one.
import { Family, Link } from "../../../assembly/core/abi.ts";
import type { Bundle } from "../../bundle/bundle.ts";
import { ElsewiseError } from "../../core/errors.ts";
import { familyOf } from "../../kernel/layout.ts";
import type { AddOn, Demand } from "../recourse/demands/demand.ts";
import type { Target } from "../recourse/request.ts";
import type { Robustness } from "../recourse/robustness.ts";
import type { SearchContext } from "../recourse/search-context.ts";
import type { Aim } from "../recourse/target.ts";
import { lastLayerWeights, RobustKernel } from "./kernel.ts";
import { type Curvature, curvaturePart, hasLogitLayer, MAX_CURVED_WEIGHTS } from "./part.ts";

/** Certifies one bundle's plans. It throws if the bundle cannot serve that. */
export class Certifier {
  readonly #context: SearchContext;
  readonly #curvature: Curvature;
  readonly #kernel: RobustKernel;

  constructor(context: SearchContext) {
    const curvature = curvaturePart.of(context.bundle);
    if (!curvature) throw new ElsewiseError("unsupported-operation", "robustness", refusal(context.bundle));
    this.#context = context;
    this.#curvature = curvature;
    this.#kernel = new RobustKernel(context.kernel, curvature, curvature.hessian);
  }

  addOn(robustness: Robustness, { minProbability }: Target): AddOn {
    if (minProbability === 1) {
      const message =
        "A probability is 1 only by rounding, which leaves no margin. With robustness, ask for less.";
      throw new ElsewiseError("invalid-request", "target.minProbability", message);
    }
    const { predictor } = this.#context;
    const { model } = predictor.kernel;
    const kernel = this.#kernel;
    const epsilon = epsilonOf(robustness, this.#curvature);
    const oppose = ([output, least]: Aim): void =>
      kernel.configure(epsilon, robustness.ridge ?? 0, output, least);
    const at = (row: Float64Array, aim: Aim): RobustKernel => {
      oppose(aim);
      predictor.row.set(row);
      return kernel;
    };
    const demand: Demand = {
      sentence: `The plan must hold for every model within ${Number(epsilon.toPrecision(3))} of this one's loss`,
      bindsInstance: true,
      steps: kernel.steps,
      margin: (row, aim) => at(row, aim).margin(),
    };
    const isShareOfSigmoids = model.link === Link.NormalisedSigmoids && minProbability !== undefined;
    if (familyOf(model) === Family.Linear && !isShareOfSigmoids)
      demand.cut = (row, aim) => at(row, aim).tangent();
    else {
      demand.steer = (aim) => {
        if (aim) oppose(aim);
        kernel.useInSearches(aim !== undefined);
      };
    }
    return { demand, fields: (row, aim) => ({ worstCase: { margin: demand.margin(row, aim), epsilon } }) };
  }
}

/** What it takes to factor the Hessian for a new ridge, and to make a triangle for each class. */
export function factoringSteps(bundle: Bundle): number {
  const [model, curvature] = [bundle.model, curvaturePart.of(bundle)];
  return model && curvature ? lastLayerWeights(model, curvature.columnFeatures.length) ** 3 / 2 : 0;
}

function epsilonOf({ epsilon, lossShare }: Robustness, { loss, rows }: Curvature): number {
  if (lossShare === undefined && epsilon !== undefined) return epsilon;
  if (lossShare === undefined || epsilon !== undefined) {
    const message = `Give robustness either an epsilon or a lossShare. For refits on a like table of ${rows} rows, an epsilon of ${Number((4.5 / rows).toPrecision(2))} allows for three standard errors.`;
    throw new ElsewiseError("invalid-request", "robustness.epsilon", message);
  }
  if (loss !== undefined) return lossShare * loss;
  const message =
    "This bundle does not know its training loss. Pack the model with a label, or give an epsilon.";
  throw new ElsewiseError("unsupported-operation", "robustness.lossShare", message);
}

function refusal({ model, classes, rows }: Bundle): string {
  const instead = classes ? "raise target.minProbability" : "narrow target.ranges";
  if (!model || !hasLogitLayer(model)) {
    const found = !classes ? "gives a value" : model?.network ? "gives no log-odds" : "is made of trees";
    return `Robustness is for linear classifiers and networks, and this model ${found}. For a plan with room to spare, ${instead}.`;
  }
  if (!rows)
    return "Robustness needs the table that the model was trained on. Pack the model again, with that as its data.";
  return `This bundle has no Hessian. One is kept for a last layer of up to ${MAX_CURVED_WEIGHTS} weights, counting every class's, unless the table's numbers overflow it. Use a narrower model, or ${instead}.`;
}
