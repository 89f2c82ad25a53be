/** An XGBoost linear classifier's file. `weights` go input after input, a weight for each score, and end in the biases. */
export function gblinear(names, weights) {
  const scores = weights.length / (names.length + 1);
  const learner = {
    attributes: {},
    feature_names: names,
    feature_types: names.map(() => "float"),
    gradient_booster: { name: "gblinear", model: { boosted_rounds: 1, weights } },
    learner_model_param: {
      base_score: "5E-1",
      num_class: String(scores > 1 ? scores : 0),
      num_feature: String(names.length),
      num_target: "1",
    },
    objective: { name: scores > 1 ? "multi:softprob" : "binary:logistic" },
  };
  return JSON.stringify({ learner, version: [1, 7, 4] });
}

export const toCsv = (names, rows) => [names, ...rows].map((row) => row.join()).join("\n");
