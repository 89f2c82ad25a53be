// The nearest point of a polytope as a program for HiGHS. Every feature is a number, and a column is its change.

/** The sides that lead to a leaf, each `{ inputs, weights, atMost }`, with the right side's turned round. */
export function sidesOf(node, isLeft) {
  const { inputs = [node.input], weights = [1], atMost } = node;
  return isLeft ? { inputs, weights, atMost } : { inputs, weights: weights.map((w) => -w), atMost: -atMost };
}

/** The leaf that a row reaches, and the sides on the way. */
export function reach(root, row) {
  const sides = [];
  let leaf = root;
  while (leaf.kind !== "leaf") {
    const { inputs, weights, atMost } = sidesOf(leaf, true);
    const isLeft = inputs.reduce((sum, input, i) => sum + weights[i] * row[input], 0) <= atMost;
    sides.push(sidesOf(leaf, isLeft));
    leaf = isLeft ? leaf.left : leaf.right;
  }
  return { leaf, sides };
}

/** The least cost of reaching the closure of a polytope, or infinity; NaN if HiGHS cannot tell. */
export function project(highs, features, sides, { instance, cost = {}, maxChanges }) {
  const { norm = "l1", weights = {} } = cost;
  const rate = (name, way) => weights[name]?.[way] ?? (typeof weights[name] === "number" ? weights[name] : 1);
  const sum = (terms) =>
    terms.map(([factor, name]) => `${factor < 0 ? "-" : "+"} ${Math.abs(factor)} ${name}`).join(" ");
  const ways = features.flatMap(({ name, min, max, scale, step }, f) => {
    const way = (column, sign, room, rate) => {
      // HiGHS fails on some quadratic programs unless their columns are in units of cost.
      const unit = step ?? scale / rate;
      const price = norm === "l0" ? rate : (rate * unit) / scale;
      return { column, unit: sign * unit, most: room / unit, price, step };
    };
    return [
      way(`u${f}`, 1, max - instance[f], rate(name, "increase")),
      way(`d${f}`, -1, instance[f] - min, rate(name, "decrease")),
    ];
  });
  const rows = sides.map(({ inputs, weights, atMost }) => {
    const terms = inputs.flatMap((f, i) =>
      ways.slice(2 * f, 2 * f + 2).map(({ unit, column }) => [weights[i] * unit, column]),
    );
    return `${sum(terms)} <= ${inputs.reduce((room, f, i) => room - weights[i] * instance[f], atMost)}`;
  });
  const counts = norm === "l0" || maxChanges !== undefined;
  const flags = counts ? ways.map(({ column }) => `b${column}`) : [];
  if (counts) {
    for (const { column, most } of ways) rows.push(`${column} - ${most} b${column} <= 0`);
    rows.push(`${flags.join(" + ")} <= ${maxChanges ?? features.length}`);
  }
  const objective =
    norm === "l2"
      ? `[ ${sum(ways.map(({ price, column }) => [2 * price * price, `${column}^2`]))} ] / 2`
      : sum(ways.map(({ price, column }) => [price, norm === "l0" ? `b${column}` : column]));
  const program = [
    ["Minimize", objective, "Subject To", ...rows],
    ["Bounds", ...ways.map(({ column, most }) => `0 <= ${column} <= ${most}`)],
    ["General", ...ways.filter(({ step }) => step).map(({ column }) => column)],
    ["Binary", ...flags, "End"],
  ];
  const { Status, ObjectiveValue } = solve(highs, program.flat().join("\n"));
  if (Status === "Infeasible") return Infinity;
  if (Status !== "Optimal") return Number.NaN;
  return norm === "l2" ? Math.sqrt(ObjectiveValue) : ObjectiveValue;
}

/** Its quadratic solver gives up, or cycles, on some degenerate programs. */
function solve(highs, program) {
  try {
    return highs.solve(program, { mip_rel_gap: 0, qp_iteration_limit: 10_000 });
  } catch {
    return { Status: "Failed" };
  }
}
