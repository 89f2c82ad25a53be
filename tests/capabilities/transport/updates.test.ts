import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { createRandom, shuffle } from "../../../src/core/random.ts";
import { expectNear, normal, sliced, sum, times } from "./reference.ts";

const WIDTH = 2;
const DIRECTIONS = [
  [1, 0],
  [0.6, 0.8],
  [-0.8, 0.6],
];

const module = compile("probe.ts");

function compile(entry) {
  const file = join(mkdtempSync(join(tmpdir(), "elsewise-")), "probe.wasm");
  // From another folder, so that asconfig.json does not add the product's own entry.
  const flags = ["--runtime", "stub", "--enable", "simd", "--use", "abort=", "--outFile", file];
  execFileSync(process.execPath, [resolve("node_modules/assemblyscript/bin/asc.js"), entry, ...flags], {
    cwd: "tests/capabilities/transport",
  });
  const binary = readFileSync(file);
  rmSync(dirname(file), { recursive: true });
  return new WebAssembly.Module(binary);
}

function open() {
  const call = new WebAssembly.Instance(module).exports;
  const arena = call.createArena();
  const view = (Type, ptr, length) => new Type(call.memory.buffer, ptr, length);
  const put = (values, Type = Float64Array) => {
    const ptr = call.takeFromArena(arena, values.length * Type.BYTES_PER_ELEMENT);
    view(Type, ptr, values.length).set(values);
    return ptr;
  };
  const slicesOf = (points, target) =>
    call.create(
      arena,
      put(points.flat()),
      points.length,
      put(target.flat()),
      target.length,
      WIDTH,
      put(DIRECTIONS.flat()),
      DIRECTIONS.length,
    );
  return { call, arena, view, put, slicesOf };
}

test.each([
  [1, 4, false],
  [2, 1, false],
  [40, 40, false],
  [41, 17, false],
  [33, 50, true],
])("%i rows against %i: every update equals measuring afresh (ties: %s)", (size, targetSize, tied) => {
  const { call, put, slicesOf } = open();
  const random = createRandom(size);
  const draw = () => (tied ? Math.round(normal(random)) : normal(random));
  const target = times(targetSize, () => times(WIDTH, draw));
  let points = times(size, () => times(WIDTH, draw));
  const slices = slicesOf(points, target);
  const measure = (rows) => sliced(rows, target, DIRECTIONS);

  for (let round = 0; round < 25; round++) {
    const before = measure(points);
    expectNear(call.distance(slices), before);
    expectNear(sum(times(size, (row) => call.share(slices, row))), before);

    const rows = shuffle(
      times(size, (row) => row),
      random,
    ).slice(0, Math.floor(random() * (size + 1)));
    const images = put(times(rows.length * DIRECTIONS.length, () => 0));
    const moved = structuredClone(points);
    for (const [i, row] of rows.entries()) {
      const [column, amount, image] = [i % WIDTH, draw(), images + 8 * i * DIRECTIONS.length];
      moved[row][column] += amount;
      call.move(slices, row, column, amount, image);
      if (i < 3) expectNear(before + call.change(slices, row, image), measure(points.with(row, moved[row])));
    }
    expectNear(call.trial(slices, put(rows, Int32Array), images, rows.length), measure(moved));
    if (random() < 0.6) {
      call.commit(slices);
      points = moved;
    }
  }
});

test("a row's pull is along the distance's steepest descent", () => {
  const { call, view, put, slicesOf } = open();
  const random = createRandom(1);
  const [points, target] = [9, 14].map((size) => times(size, () => times(WIDTH, () => normal(random))));
  const way = put([0, 0]);
  call.pull(slicesOf(points, target), 4, way);
  const step = 1e-6;
  for (const [column, pull] of view(Float64Array, way, WIDTH).entries()) {
    const at = (by) =>
      sliced(points.with(4, points[4].with(column, points[4][column] + by)), target, DIRECTIONS);
    expectNear((-2 * pull) / points.length, (at(step) - at(-step)) / (2 * step), 1e-6);
  }
});

describe("the arena", () => {
  test("holds no more than its largest request needed, however requests grow", () => {
    const { call, arena } = open();
    for (let request = 1; request <= 100; request++) {
      call.resetArena(arena);
      for (let array = 0; array < 4; array++) call.takeFromArena(arena, 10_000 * request + array);
    }
    expect(call.memory.buffer.byteLength).toBeLessThan(1.1 * 4e6);
  });

  test("hands out zeros, and overlaps neither itself nor what else is allocated", () => {
    const { call, arena, view } = open();
    const random = createRandom(2);
    const lasting = [];
    for (let request = 0; request < 30; request++) {
      call.resetArena(arena);
      const taken = [];
      for (let mark = 1; mark <= 8; mark++) {
        const [length, lasts] = [Math.floor(random() * 40 * request), random() < 0.1];
        const ptr = lasts ? call.allocate(length) : call.takeFromArena(arena, length);
        expect(view(Uint8Array, ptr, length).some(Boolean)).toBe(false);
        view(Uint8Array, ptr, length).fill(mark);
        (lasts ? lasting : taken).push({ ptr, length, mark });
      }
      for (const { ptr, length, mark } of [...lasting, ...taken]) {
        expect(view(Uint8Array, ptr, length).every((byte) => byte === mark)).toBe(true);
      }
    }
  });
});
