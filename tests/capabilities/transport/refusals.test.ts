import { expect, test } from "vitest";
import { ElsewiseError, transport } from "../../../src/index.ts";

const good = {
  source: [
    [0, 0],
    [1, 0],
  ],
  target: [
    [0, 0],
    [3, 0],
  ],
  directions: [[1, 0]],
};

test.each([
  [{ source: [] }, "source", /source is empty/],
  [{ target: [] }, "target", /target is empty/],
  [{ target: undefined }, "target", /must be a list of rows/],
  [{ source: "1,2" }, "source", /must be a list of rows/],
  [{ source: [[]] }, "source.0", /at least one number/],
  [{ source: [1, 2] }, "source.0", /For one column, write \[1\]/],
  [{ source: [[0, 0], null] }, "source.1", /must be a list of numbers, but is null/],
  [{ source: [{ length: 2 }] }, "source.0", /must be a list of numbers/],
  [{ source: [[0, 0], [1]] }, "source.1", /has length 1, but source.0 has length 2/],
  [{ target: [[0, 0, 0]] }, "target.0", /has length 3/],
  [{ source: [[0, Number.NaN]] }, "source.0.1", /finite number, but is NaN/],
  [{ target: [[-Infinity, 0]] }, "target.0.0", /finite number, but is -Infinity/],
  [{ target: [[0, null]] }, "target.0.1", /finite number, but is null/],
  [{ target: [[0, "1"]] }, "target.0.1", /finite number, but is "1"/],
  [{ target: [[0, 1e200]] }, "target.0.1", /Scale its column down/],
  [{ directions: 0 }, "directions", /at least 1/],
  [{ directions: 2.5 }, "directions", /whole number/],
  [{ directions: 1e9 }, "directions", /at most/],
  [{ directions: [] }, "directions", /at least 1/],
  [{ directions: [[1]] }, "directions.0", /has length 1/],
  [{ directions: [[0, 0]] }, "directions.0", /unit vector, but its norm is 0/],
  [{ directions: [[1, 1]] }, "directions.0", /unit vector, but its norm is 1.414/],
  [{ directions: [[1, Number.NaN]] }, "directions.0.1", /finite number/],
  [{ level: 95 }, "level", /under 1/],
  [{ confidence: 95 }, "confidence", /under 1/],
  [{ level: 0.9, confidence: 0.9 }, "confidence", /another name for level/],
  [{ seed: "a" }, "seed", /number/],
  [{ direction: 3 }, "direction", /Did you mean "directions"/],
  [{ source: [new Float64Array(2000)], directions: 100_000 }, "source", /over the limit/],
])("case %# is refused, and the next request is not the worse for it", async (change, field, cause) => {
  const error = await transport({ ...good, ...change }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ElsewiseError);
  expect(error).toMatchObject({ field, message: expect.stringMatching(cause) });
  expect(await transport(good)).toEqual({ distance: 2, rowScores: [0, 2] });
});
