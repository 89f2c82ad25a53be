// Cases so small that every answer can be listed.
import { expect, test } from "vitest";
import { createWorld, FEATURES } from "../recourse/small-world.ts";
import { ascending, expectNear, sum, wasserstein } from "../transport/reference.ts";
import { embed, everyOption, outputOf } from "./reference.ts";

const WORLDS = 22;

/** Calls back with some rows of each world, and with each row's options and their outputs. */
async function forEachWorld(size, check) {
  for (let seed = 0; seed < WORLDS; seed++) {
    const { explainer, table, drawRequest } = await createWorld(seed);
    const { constraints, links } = drawRequest();
    const { classes } = explainer.describe();
    const request = {
      rows: table.slice(0, size),
      constraints,
      links,
      maxChanges: 2,
      target: { class: classes?.[1] },
    };
    const options = request.rows.map((row) =>
      everyOption(request, row).map((plan) => ({
        ...plan,
        output: outputOf(explainer, plan.point, request.target),
      })),
    );
    const ask = (way, rest = {}) =>
      explainer.population({ ...request, target: { ...request.target, ...way }, ...rest });
    check({
      rows: request.rows,
      options,
      ask,
      highest: Math.max(...options.flat().map(({ output }) => output)),
    });
  }
}

test("a rate is met by the rows for which it costs least, each by its cheapest plan", async () => {
  let lifted = 0;
  await forEachWorld(10, ({ options, ask }) => {
    const cutoff = ascending(options.map(([unchanged]) => unchanged.output))[7];
    const cheapest = options.flatMap((plans) => plans.find(({ output }) => output >= cutoff)?.cost ?? []);
    const wanted = ascending(cheapest)
      .slice(0, 7)
      .filter((cost) => cost > 0);
    const { costs, rate, plans } = ask({ rate: 0.7, cutoff });
    expect(plans).toHaveLength(wanted.length);
    expectNear(sum(costs), sum(wanted), 1e-6);
    expectNear(rate.after, rate.before + wanted.length / 10);
    lifted += wanted.length;
  });
  expect(lifted).toBeGreaterThan(30);
});

test("one row gets the best trade of its move against its miss", async () => {
  await forEachWorld(1, ({ rows: [row], options: [plans], ask, highest }) => {
    const home = embed(FEATURES, row);
    // Along a direction drawn at random, a move's mean square is its own over the number of columns.
    const objective = ({ point, cost, output }) => {
      const move = sum(embed(FEATURES, point).map((value, i) => (value - home[i]) ** 2));
      return (0.2 * (move + 0.2 * cost ** 2)) / home.length + 0.8 * (output - highest) ** 2;
    };
    const answer = ask({ outputs: [highest] }, { balance: 0.8 });
    const found = objective({
      point: answer.rows[0],
      cost: answer.costs[0],
      output: answer.outputs.after[0],
    });
    // The search's own directions only estimate that.
    expect(found).toBeLessThanOrEqual(1.1 * Math.min(...plans.map(objective)));
  });
});

test("at a balance of 1, two rows come all but as near to a target as they can", async () => {
  const shortfalls = [];
  await forEachWorld(2, ({ options, ask, highest }) => {
    const outputs = [options[0][0].output, (options[1][0].output + highest) / 2, highest];
    const [first, second] = options.map((plans) => [...new Set(plans.map(({ output }) => output))]);
    const least = Math.min(...first.flatMap((a) => second.map((b) => wasserstein([a, b], outputs))));
    const { outputDistance, trace } = ask({ outputs }, { balance: 1 });
    expect(outputDistance).toBeGreaterThanOrEqual(least * (1 - 1e-9));
    shortfalls.push((outputDistance - least) / (trace[0].outputDistance || 1));
  });
  // Rows move one at a time, and so may miss a trade of places.
  expect(shortfalls.filter((share) => share < 0.01).length).toBeGreaterThanOrEqual(WORLDS - 3);
});

test("with room for one row, it is the one that does the most good", async () => {
  let best = 0;
  await forEachWorld(6, ({ options, ask, highest }) => {
    const before = options.map(([unchanged]) => unchanged.output);
    const alone = options.flatMap((plans, row) =>
      plans.map(({ output }) => wasserstein(before.with(row, output), [highest])),
    );
    const { outputDistance, trace } = ask({ outputs: [highest] }, { balance: 1, maxRows: 1, effort: 5 });
    best += Number(outputDistance - Math.min(...alone) <= 1e-3 * trace[0].outputDistance);
  });
  expect(best).toBe(WORLDS);
});
