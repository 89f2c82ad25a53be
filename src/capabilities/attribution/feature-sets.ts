// The answers of "sufficiency" and "comprehensiveness" (Hase, Xie and Bansal 2021, eq 1–3).
import { SetMethod } from "../../../assembly/attribution/abi.ts";
import type { Bundle } from "../../bundle/bundle.ts";
import type { ModelKernel } from "../../kernel/model-kernel.ts";
import type { Prediction } from "../../model/prediction.ts";
import type { FeatureSetAnswer } from "./answer.ts";
import { planSearch } from "./budget.ts";
import { type ExplainedInstance, overflow } from "./instance.ts";
import { fillersOf } from "./removal.ts";
import type { AttributeRequest, SearchName } from "./request.ts";
import { SetSearchKernel } from "./set-search-kernel.ts";
import { describeSet } from "./wording.ts";

const SEARCHES: Record<SearchName, SetMethod> = {
  exhaustive: SetMethod.Exhaustive,
  local: SetMethod.Local,
  ordered: SetMethod.Ordered,
  random: SetMethod.Random,
  gradient: SetMethod.Gradient,
  taylor: SetMethod.Taylor,
};

export class FeatureSetFinder {
  readonly #bundle: Bundle;
  readonly #model: ModelKernel;
  readonly #kernel: SetSearchKernel;

  constructor(bundle: Bundle, model: ModelKernel) {
    this.#bundle = bundle;
    this.#model = model;
    this.#kernel = new SetSearchKernel(model);
  }

  find(instance: ExplainedInstance, request: AttributeRequest): FeatureSetAnswer {
    const bundle = this.#bundle;
    const { search, removal, size, total, sets } = planSearch(bundle, this.#model.model, request);
    const keeps = request.method === "sufficiency";
    const { features, outputs, scored } = this.#kernel.find(fillersOf(bundle, removal, instance.baseline), {
      search: SEARCHES[search],
      keeps,
      size,
      total,
      budget: sets,
      seed: request.seed ?? 0,
    });
    const { prediction } = instance;
    const found = {
      method: keeps ? "sufficiency" : "comprehensiveness",
      prediction,
      features: features.map((f) => bundle.features[f].name),
      ...compare(prediction, outputs, bundle.classes),
    } as const;
    if (!Number.isFinite(found.score)) throw overflow(instance);
    const status = scored === total ? "optimal" : "feasible";
    return { ...found, status, search, scored, removal: removal.name, sentence: describeSet(found) };
  }
}

/** How a prediction stands to the mean outputs after a removal. */
function compare(
  prediction: Prediction,
  outputs: readonly number[],
  classes: readonly string[] = [],
): Pick<FeatureSetAnswer, "score" | "evidence" | "after"> {
  if (prediction.class === undefined) {
    return { score: Math.abs(prediction.value - outputs[0]), after: { output: outputs[0] } };
  }
  const predicted = classes.indexOf(prediction.class);
  const before = classes.map((name) => prediction.probabilities[name]);
  const logOdds = (shares: readonly number[]): number =>
    Math.log(shares[predicted] / shares.reduce((sum, share, k) => (k === predicted ? sum : sum + share), 0));
  const evidence = logOdds(before) - logOdds(outputs);
  const top = outputs.reduce((best, output, k) => (output > outputs[best] ? k : best), predicted);
  return {
    score: before[predicted] - outputs[predicted],
    ...(Number.isFinite(evidence) && { evidence }),
    after: { class: classes[top], output: outputs[predicted] },
  };
}
