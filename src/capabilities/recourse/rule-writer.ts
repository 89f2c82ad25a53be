import { Rule } from "../../../assembly/core/abi.ts";
import { ElsewiseError, quote } from "../../core/errors.ts";
import { cellStarts } from "../../kernel/layout.ts";
import type { Constraint, Constraints } from "../../table/constraints.ts";
import { type Feature, isOrdered } from "../../table/feature.ts";
import type { RowCodec } from "../../table/row-codec.ts";
import type { RecourseKernel } from "./kernel/problem.ts";
import type { Cost } from "./request.ts";
import { type Restriction, rangeRestrictions, restrictionsOf } from "./restrictions.ts";

/** Writes where each feature may go, and at what price, into a kernel that already holds the instance. */
export class RuleWriter {
  readonly #kernel: RecourseKernel;
  readonly #codec: RowCodec;
  readonly #cellStarts: readonly number[];
  /** The rules with nothing ruled out, and with the bundle's ranges and constraints. */
  readonly #bare: Float64Array;
  readonly #packed: { rules: Float64Array; barred: Uint8Array };

  constructor(kernel: RecourseKernel, codec: RowCodec, constraints: Constraints) {
    this.#kernel = kernel;
    this.#codec = codec;
    this.#cellStarts = cellStarts(kernel.model.model.forest);
    this.#bare = Float64Array.from(codec.features.flatMap(bareRule));
    this.#impose([...rangeRestrictions(codec.features), ...restrictionsOf({ constraints }, "bundle")]);
    this.#packed = { rules: kernel.rules.view.slice(), barred: kernel.barred.view.slice() };
  }

  /** The bundle's rules and a request's. */
  write(constraints: Constraints = {}, cost: Cost = {}): void {
    this.#kernel.rules.view.set(this.#packed.rules);
    this.#kernel.barred.view.set(this.#packed.barred);
    for (const name of Object.keys(constraints)) this.#narrow(name, constraints[name]);
    this.#fitToInstance();
    this.#price(cost);
  }

  /** These restrictions and no others, with every change free, so that any plan at all ends a search. */
  writeOnly(restrictions: readonly Restriction[]): void {
    this.#impose(restrictions);
    this.#fitToInstance();
    const rules = this.#kernel.rules.view;
    for (let at = 0; at < rules.length; at += Rule.Size)
      rules[at + Rule.UpRate] = rules[at + Rule.DownRate] = 0;
  }

  #impose(restrictions: readonly Restriction[]): void {
    this.#kernel.rules.view.set(this.#bare);
    this.#kernel.barred.view.fill(0);
    for (const restriction of restrictions)
      if ("constraint" in restriction) this.#narrow(restriction.feature, restriction.constraint);
  }

  #narrow(name: string, { fixed, direction, min, max, maxIncrease, maxDecrease, allowed }: Constraint): void {
    const f = this.#codec.indexOf(name, "constraints");
    const rules = this.#kernel.rules.view;
    const at = f * Rule.Size;
    const cap = (rule: Rule, limit = Infinity): void => {
      rules[at + rule] = Math.min(rules[at + rule], limit);
    };
    if (min !== undefined) rules[at + Rule.Min] = Math.max(rules[at + Rule.Min], min);
    cap(Rule.Max, fixed ? -Infinity : max);
    cap(Rule.MaxUp, direction === "decrease" ? 0 : maxIncrease);
    cap(Rule.MaxDown, direction === "increase" ? 0 : maxDecrease);
    if (!allowed) return;
    const levels = new Set(allowed.map((category) => this.#codec.encodeValue(f, category, "constraints")));
    const barred = this.#kernel.barred.view.subarray(this.#cellStarts[f], this.#cellStarts[f + 1]);
    for (let level = 0; level < barred.length; level++) if (!levels.has(level)) barred[level] = 1;
  }

  /** A missing number stays missing, and an offset stays as it is. A missing or unlisted category has no place in an order to step from. */
  #fitToInstance(): void {
    const { features } = this.#codec;
    const [instance, rules] = [this.#kernel.instance.view, this.#kernel.rules.view];
    for (let f = 0, at = 0; f < features.length; f++, at += Rule.Size) {
      const feature = features[f];
      if (feature.type !== "category") {
        if (Number.isNaN(instance[f]) || f === this.#kernel.model.model.rowOffset?.feature)
          rules[at + Rule.Max] = -Infinity;
      } else if (!(instance[f] < feature.categories.length)) {
        rules[at + Rule.Flat] = 1;
        rules[at + Rule.MaxUp] = rules[at + Rule.MaxDown] = Infinity;
      }
    }
  }

  #price({ norm, weights = {} }: Cost): void {
    const rules = this.#kernel.rules.view;
    if (norm === "l0") {
      for (let at = 0; at < rules.length; at += Rule.Size) {
        rules[at + Rule.UpRate] = rules[at + Rule.DownRate] = rules[at + Rule.Flat] = 1;
      }
    }
    for (const [name, weight] of Object.entries(weights)) {
      const field = `cost.weights.${name}`;
      const f = this.#codec.indexOf(name, field);
      const isPlain = typeof weight === "number";
      if (!isPlain && !isOrdered(this.#codec.features[f])) {
        const message = `${quote(name)} is a category with no order, so it neither rises nor falls. Give it one weight.`;
        throw new ElsewiseError("invalid-request", field, message);
      }
      rules[f * Rule.Size + Rule.UpRate] *= isPlain ? weight : (weight.increase ?? 1);
      rules[f * Rule.Size + Rule.DownRate] *= isPlain ? weight : (weight.decrease ?? 1);
    }
  }
}

/** A number without a scale is fixed, or the bundle would not serve recourse. */
function bareRule(feature: Feature): number[] {
  const isCategory = feature.type === "category";
  const rule = new Array<number>(Rule.Size);
  rule[Rule.Min] = isCategory ? 0 : -Number.MAX_VALUE;
  rule[Rule.Max] = isCategory ? feature.categories.length - 1 : Number.MAX_VALUE;
  rule[Rule.MaxUp] = rule[Rule.MaxDown] = rule[Rule.Most] = Infinity;
  rule[Rule.Least] = -Infinity;
  rule[Rule.UpRate] = rule[Rule.DownRate] = isCategory ? 1 : 1 / (feature.scale ?? 1);
  rule[Rule.Flat] = isOrdered(feature) ? 0 : 1;
  return rule;
}
