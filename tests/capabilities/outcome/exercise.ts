import { unlessRefused } from "../../model/exercise.ts";

/** Asks a bundle's quantile fit, if it has one, both of its questions. Counts the answers. */
export async function exerciseFit({ describe, outcome, treatment }, sampler, seed) {
  const { features } = describe().outcome ?? {};
  if (!features) return 0;
  const draw = ({ categories }) => (categories ? (sampler.pick(categories) ?? null) : sampler.amount());
  const instance = features.map(draw);
  const answers = [
    await unlessRefused(seed, () => outcome({ instance, treatments: [draw(features[0])] })),
    await unlessRefused(seed, () => treatment({ instance, target: { ranges: [[5, null]] } })),
  ];
  return answers.filter(Boolean).length;
}
