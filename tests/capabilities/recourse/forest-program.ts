// Recourse on a forest as a mixed-integer program (Mišić 2020), for HiGHS. Each feature picks one cell, each tree one
// leaf, and the leaves on a side of a split are open only if the feature's cell is on that side.
import { LEAF, SplitKind } from "../../../assembly/core/abi.ts";

/**
 * `demands` are inequalities on the raw scores, each `{ weights, least }`. The objective is the cost, squared for l2.
 * The instance has no missing values, and every number has a step.
 */
export function forestProgram({ features, model }, request, demands) {
  const { forest } = model;
  const options = features.map((feature, f) => optionsOf(feature, cutsOf(forest, f), request));
  const named = options.flatMap((list, f) =>
    list.map((option) => ({ ...option, name: `x${f}_${option.cell}` })),
  );
  const rows = options.map((list, f) => `${sum(list.map(({ cell }) => [1, `x${f}_${cell}`]))} = 1`);
  const leaves = [];

  function leavesBelow(node, output) {
    const [split, next] = forest.nodes.subarray(2 * node);
    if (split === LEAF) {
      leaves.push({ name: `y${node}`, output, value: forest.leafValues[next] });
      return [[1, `y${node}`]];
    }
    const f = forest.splitFeatures[split];
    return [node + 1, next].flatMap((child, side) => {
      const below = leavesBelow(child, output);
      const cells = options[f].filter(({ cell }) => goesLeft(forest, split, cell) === (side === 0));
      rows.push(`${sum([...below, ...cells.map(({ cell }) => [-1, `x${f}_${cell}`])])} <= 0`);
      return below;
    });
  }

  for (const [tree, root] of forest.treeRoots.entries()) {
    rows.push(`${sum(leavesBelow(root, forest.treeOutputs[tree]))} = 1`);
  }
  for (const { weights, least } of demands) {
    const start = weights.reduce((total, weight, k) => total + weight * model.start[k], 0);
    rows.push(
      `${sum(leaves.map(({ name, output, value }) => [weights[output] * value, name]))} >= ${least - start}`,
    );
  }
  const changes = sum(named.map(({ name, cost }) => [Number(cost > 0), name]));
  rows.push(`${changes} <= ${request.maxChanges ?? features.length}`);
  const objective = sum(named.map(({ name, cost }) => [cost, name]));
  return [
    "Minimize",
    objective,
    "Subject To",
    ...rows,
    "Binary",
    ...named.map(({ name }) => name),
    "End",
  ].join("\n");
}

function sum(terms) {
  return terms.map(([factor, name]) => `${factor < 0 ? "-" : "+"} ${Math.abs(factor)} ${name}`).join(" ");
}

function cutsOf({ cutCounts, cuts }, f) {
  const first = cutCounts.subarray(0, f).reduce((total, count) => total + count, 0);
  return cuts.subarray(first, first + cutCounts[f]);
}

function goesLeft({ splitKinds, splitCuts, sets }, split, cell) {
  if (splitKinds[split] !== SplitKind.Set) return cell <= splitCuts[split];
  return ((sets[splitCuts[split] + (cell >> 5)] >> cell) & 1) === 1;
}

/** The least cost of getting into each cell, by trying every value. */
function optionsOf({ name, categories, min, max, step = 1, scale }, cuts, { instance, constraints, cost }) {
  const home = categories?.indexOf(instance[name]) ?? instance[name];
  const grid = categories ? [...categories.keys()] : multiples(step, min, max);
  const least = new Map();
  for (const value of constraints?.[name]?.fixed ? [home] : [home, ...grid]) {
    const distance =
      categories || cost.norm === "l0" ? Number(value !== home) : Math.abs(value - home) / scale;
    const cell = cuts.filter((cut) => cut < value).length;
    least.set(cell, Math.min(least.get(cell) ?? Infinity, cost.norm === "l2" ? distance ** 2 : distance));
  }
  return Array.from(least, ([cell, cost]) => ({ cell, cost }));
}

function multiples(step, min, max) {
  const first = Math.ceil(min / step);
  return Array.from({ length: Math.floor(max / step) - first + 1 }, (_, i) => (first + i) * step);
}
