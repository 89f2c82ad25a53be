// The map against the dense n × n kernel of Vu et al. (2025, eq. 1), on stumps whose leaves are plain.
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { Diffusion } from "../../../src/capabilities/autoencoder/fit/diffusion-kernel.ts";
import { simulate } from "../../fit/tables.ts";
import { model, range, stump } from "../../pack/models.ts";
import { fitted, mean } from "./support.ts";

const NAMES = ["a", "b", "c"];
const STUMPS = range(11, (tree) => ({ feature: tree % 3, at: 0.25 + tree / 16 }));
const DIMENSIONS = 4;

const draw = (count, seed) =>
  simulate(
    count,
    ({ uniform }) => Object.fromEntries(NAMES.map((name) => [name, Math.round(64 * uniform()) / 64])),
    seed,
  );
const sideOf = (row, { feature, at }) => Number(row[NAMES[feature]] >= at);

function kernelOf(asked, rows) {
  const share = (one, other, split) =>
    sideOf(one, split) === sideOf(other, split)
      ? 1 / rows.filter((row) => sideOf(row, split) === sideOf(one, split)).length
      : 0;
  return new Matrix(
    asked.map((one) => rows.map((other) => mean(STUMPS.map((split) => share(one, other, split))))),
  );
}

describe.each([1, 2, 3])("on table %i", async (seed) => {
  const rows = draw(70, seed);
  const kernel = kernelOf(rows, rows);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(kernel, {
    assumeSymmetric: true,
  });
  // The values ascend, and the last is the constant vector's.
  const places = range(DIMENSIONS, (k) => rows.length - 2 - k);
  const vectors = eigenvectorMatrix.subMatrixColumn(places);
  const trees = STUMPS.map(({ feature, at }) => stump(feature, { at }));
  const { describe: report, encode } = await fitted(rows, {
    dimensions: DIMENSIONS,
    model: model(NAMES, { trees }),
  });

  /** An eigenvector's sign is arbitrary. */
  function expectCodes(asked, expected) {
    const codes = new Matrix(encode({ rows: asked }).codes);
    for (let k = 0; k < DIMENSIONS; k++) {
      const sign = Math.sign(codes.getColumnVector(k).dot(expected.getColumnVector(k)));
      expect(codes.getColumn(k)).toEqual(
        expected.getColumn(k).map((value) => expect.closeTo(sign * value, 3)),
      );
    }
  }

  test("the sparse product is the dense one, whose rows sum to 1", async () => {
    const leaves = STUMPS.map((split, tree) => Int32Array.from(rows, (row) => 2 * tree + sideOf(row, split)));
    const diffusion = await Diffusion.create(leaves, 2 * STUMPS.length);
    const units = Matrix.eye(rows.length)
      .to2DArray()
      .map((unit) => Float64Array.from(unit));
    expect(Matrix.sub(diffusion.multiply(units), kernel).abs().max()).toBeLessThan(1e-15);
    const [sums] = diffusion.multiply([new Float64Array(rows.length).fill(1)]);
    expect([...sums]).toEqual(rows.map(() => expect.closeTo(1, 12)));
  });

  test("the eigenvalues are the dense kernel's", () => {
    expect(report().autoencoder.eigenvalues).toEqual(
      places.map((place) => expect.closeTo(realEigenvalues[place], 6)),
    );
  });

  test("the table's rows encode to their own coordinates, √n V Λ", () => {
    const scales = places.map((place) => Math.sqrt(rows.length) * realEigenvalues[place]);
    expectCodes(rows, vectors.clone().mulRowVector(scales));
  });

  test("new rows encode by Nyström's formula, √n K₀ V", () => {
    const fresh = draw(15, 100 + seed);
    expectCodes(fresh, kernelOf(fresh, rows).mmul(vectors).mul(Math.sqrt(rows.length)));
  });
});
