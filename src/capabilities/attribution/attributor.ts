import { Family } from "../../../assembly/core/abi.ts";
import type { Bundle } from "../../bundle/bundle.ts";
import { familyOf, treesOf } from "../../kernel/layout.ts";
import type { Predictor } from "../../model/predictor.ts";
import type { RowCodec } from "../../table/row-codec.ts";
import type { AttributeAnswer } from "./answer.ts";
import { planSearch } from "./budget.ts";
import { FeatureSetFinder } from "./feature-sets.ts";
import { readInstance } from "./instance.ts";
import { chooseRemoval } from "./removal.ts";
import { type AttributeRequest, checkFields, isShap, ROW_BLOCK } from "./request.ts";
import { ShapExplainer } from "./shap.ts";

/** What TreeSHAP takes for each node of a forest: in steps for a row, and in bytes once. */
const SHAP_STEPS = 10;
const SHAP_BYTES = 28;

/** Answers attribution requests for one bundle. Each method is set up when it is first asked for. */
export class Attributor {
  readonly #bundle: Bundle;
  readonly #codec: RowCodec;
  readonly #predictor: Predictor;
  #shap?: ShapExplainer;
  #finder?: FeatureSetFinder;

  constructor(bundle: Bundle, codec: RowCodec, predictor: Predictor) {
    this.#bundle = bundle;
    this.#codec = codec;
    this.#predictor = predictor;
  }

  attribute(request: AttributeRequest): AttributeAnswer {
    checkFields(request);
    const { kernel } = this.#predictor;
    if (isShap(request)) {
      this.#shap ??= new ShapExplainer(this.#bundle, kernel);
      return this.#shap.explain(readInstance(request, this.#codec, this.#predictor), request);
    }
    this.#finder ??= new FeatureSetFinder(this.#bundle, kernel);
    return this.#finder.find(readInstance(request, this.#codec, this.#predictor), request);
  }

  work(request: AttributeRequest): { steps: number; bytes: number } {
    const { model } = this.#predictor.kernel;
    if (!isShap(request)) return planSearch(this.#bundle, model, request);
    const nodes = treesOf(model).nodes.length / 2;
    return { steps: SHAP_STEPS * nodes, bytes: SHAP_BYTES * nodes };
  }

  /** Whether the answer would rest on a mean over so few of the table's rows that it could show one. */
  revealsRows(request: AttributeRequest): boolean {
    const { rows } = this.#bundle;
    if (!rows || rows.count >= ROW_BLOCK || rows.published === rows.count) return false;
    if (!isShap(request)) return chooseRemoval(this.#bundle, request).name === "rows";
    const { model } = this.#predictor.kernel;
    return model.rowOffset !== undefined || (!request.baseline && familyOf(model) === Family.Linear);
  }
}
