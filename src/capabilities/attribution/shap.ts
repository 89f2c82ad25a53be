// The answer of the method "shap": one class's score in shares, and the reasons for the decision.

import { Link } from "../../../assembly/core/abi.ts";
import type { Bundle } from "../../bundle/bundle.ts";
import { ElsewiseError } from "../../core/errors.ts";
import type { ModelKernel } from "../../kernel/model-kernel.ts";
import type { Feature } from "../../table/feature.ts";
import { classIndex } from "../recourse/target.ts";
import type { Reason, ShapAnswer } from "./answer.ts";
import { type ExplainedInstance, overflow } from "./instance.ts";
import type { AttributeRequest } from "./request.ts";
import { createShapley, type Shapley, type Shares } from "./shapley.ts";
import { describeValue } from "./wording.ts";

const DEFAULT_REASONS = 4;
/** A share this small beside the largest is only rounding. */
const NEGLIGIBLE = 1e-12;

export class ShapExplainer {
  readonly #features: readonly Feature[];
  readonly #classes?: readonly string[];
  readonly #kernel: ModelKernel;
  readonly #shapley: Shapley;

  constructor(bundle: Bundle, kernel: ModelKernel) {
    this.#features = bundle.features;
    this.#classes = bundle.classes;
    this.#kernel = kernel;
    this.#shapley = createShapley(kernel, bundle);
  }

  explain(instance: ExplainedInstance, request: AttributeRequest): ShapAnswer {
    const { prediction } = instance;
    const { reasons: most = DEFAULT_REASONS } = request;
    const { shares, reasons, name } = this.#classes
      ? this.#explainClass(instance, this.#classes, request.class, most)
      : this.#explainValue(instance, request.class, most);
    const contributions = shares.values.map((value, f) => ({ feature: this.#features[f].name, value }));
    const named = name === undefined ? undefined : { class: name };
    return { method: "shap", prediction, ...named, base: shares.base, contributions, reasons };
  }

  /** The reasons say why the predicted class leads a rival: the class that was asked about, or else the next best. */
  #explainClass(
    instance: ExplainedInstance,
    classes: readonly string[],
    asked: AttributeRequest["class"],
    most: number,
  ): Explanation {
    const { scores } = instance.prediction;
    const top = this.#kernel.topClass();
    const hasOneScore = scores.length === 1;
    const wanted =
      asked === undefined ? (hasOneScore ? 1 : top) : classIndex(String(asked), classes, "class");
    const rival = hasOneScore ? 1 - top : wanted === top ? runnerUp(scores, top) : wanted;

    let shares = this.#sharesOf(hasOneScore ? 0 : wanted, instance);
    if (hasOneScore && wanted === 0) shares = this.#opposite(shares);
    const other = hasOneScore ? undefined : this.#sharesOf(wanted === top ? rival : top, instance).values;
    const leads = shares.values.map((value, f) => (wanted === top ? 1 : -1) * (value - (other?.[f] ?? 0)));
    const effect = `counts for ${classes[top]} and against ${classes[rival]}`;
    const reasons = weightiest(leads, most).map((f) => this.#reason(instance, f, leads[f], effect));
    return { shares, reasons, name: classes[wanted] };
  }

  #explainValue(instance: ExplainedInstance, asked: AttributeRequest["class"], most: number): Explanation {
    if (asked !== undefined) {
      throw new ElsewiseError(
        "invalid-request",
        "class",
        "The model gives a value, so it has no class. Leave it out.",
      );
    }
    const shares = this.#sharesOf(0, instance);
    const { values } = shares;
    const reasons = weightiest(values.map(Math.abs), most).map((f) =>
      this.#reason(instance, f, values[f], `${values[f] > 0 ? "raises" : "lowers"} the value`),
    );
    return { shares, reasons };
  }

  #sharesOf(score: number, instance: ExplainedInstance): Shares {
    const shares = this.#shapley(score, instance.baseline);
    if (Number.isFinite(shares.base) && shares.values.every(Number.isFinite)) return shares;
    throw overflow(instance);
  }

  /** The first class's score, where the model has only the second's. */
  #opposite({ base, values }: Shares): Shares {
    const sum = this.#kernel.model.link === Link.BinaryShare ? 1 : 0;
    return { base: sum - base, values: values.map((value) => 0 - value) };
  }

  #reason({ values }: ExplainedInstance, f: number, value: number, effect: string): Reason {
    const feature = this.#features[f];
    return {
      feature: feature.name,
      value,
      sentence: `${describeValue(feature, values[f])}, which ${effect}`,
    };
  }
}

interface Explanation {
  shares: Shares;
  reasons: Reason[];
  name?: string;
}

function runnerUp(scores: readonly number[], top: number): number {
  return scores.reduce((best, score, k) => (k !== top && score > scores[best] ? k : best), top === 0 ? 1 : 0);
}

/** The places of the greatest positive weights. Few are wanted, so they are kept in order as they come. */
function weightiest(weights: readonly number[], most: number): number[] {
  const floor = NEGLIGIBLE * weights.reduce((largest, weight) => Math.max(largest, Math.abs(weight)), 0);
  const places: number[] = [];
  for (let f = 0; f < weights.length; f++) {
    if (weights[f] <= floor) continue;
    let at = places.length;
    for (; at > 0 && weights[places[at - 1]] < weights[f]; at--) if (at < most) places[at] = places[at - 1];
    if (at < most) places[at] = f;
  }
  return places;
}
