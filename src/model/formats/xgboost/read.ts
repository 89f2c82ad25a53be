import { FIRST_CLASS_LINK } from "../../../../assembly/core/abi.ts";
import { quote } from "../../../core/errors.ts";
import type { SourceModel } from "../../source.ts";
import { tooNew, unsupported } from "../refusals.ts";
import { isBefore, type Learner, parseLearner, parseVersion } from "./file.ts";
import { readForest } from "./forest.ts";
import { readInputs } from "./inputs.ts";
import { readLinear } from "./linear.ts";
import { readObjective } from "./objective.ts";
import { readClasses, readMissing } from "./wrapper.ts";

const NEWEST_MAJOR = 3;

/** Reads the document that `save_model` writes, from XGBoost 1.0 on. */
export function readXgboost(document: unknown): SourceModel {
  const version = parseVersion(document);
  const format = `XGBoost ${version.join(".")}`;
  if (version[0] > NEWEST_MAJOR) throw tooNew(format, `XGBoost ${NEWEST_MAJOR}`);
  const learner = parseLearner(document);
  const linear = isLinear(learner);
  const { link, steepness, intercepts } = readObjective(learner, version);
  const classes = link >= FIRST_CLASS_LINK ? readClasses(learner, Math.max(intercepts.length, 2)) : undefined;
  const named = learner.feature_names.length > 0;
  const common = {
    format,
    named,
    missing: readMissing(learner),
    ...(classes && { classes }),
    link,
    steepness,
    precision: "single",
    scale: 1,
  } as const;
  const zeros = intercepts.map(() => 0);
  if (linear) {
    const inputs = readInputs(learner, version);
    const network = readLinear(learner, intercepts);
    return { ...common, kind: "linear model", inputs, start: zeros, offset: zeros, trees: [], network };
  }
  // Older releases sum the trees first, and rounding makes the order matter.
  const [start, offset] = isBefore(version, 1, 3) ? [zeros, intercepts] : [intercepts, zeros];
  return { ...common, ...readForest(learner, version, intercepts.length), start, offset };
}

function isLinear({ gradient_booster: { name } }: Learner): boolean {
  if (["gbtree", "dart", "gblinear"].includes(name)) return name === "gblinear";
  throw unsupported(`XGBoost's booster ${quote(name)} is not supported. Train with booster="gbtree".`);
}
