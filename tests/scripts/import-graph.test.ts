import { mkdirSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { findCycles, findPath, readImports } from "../../scripts/import-graph.ts";
import { folder } from "../cli/command.ts";

/** A graph from imports written as "from to". Every file that is named is one of its files. */
function graphOf(...imports) {
  const pairs = imports.map((text) => text.split(" "));
  const importsOf = (file) => pairs.filter(([from]) => from === file).map(([, to]) => to);
  return new Map(pairs.flat().map((file) => [file, importsOf(file)]));
}

const cyclesOf = (...imports) =>
  findCycles(graphOf(...imports)).map((cycle) => cycle.map((step) => step.join(" ")).sort());

describe("findCycles", () => {
  test.each([
    ["two folders, through different files", ["x/a/1.ts x/b/1.ts", "x/b/2.ts x/a/2.ts"]],
    ["three folders", ["x/a/1.ts x/b/1.ts", "x/b/2.ts x/c/1.ts", "x/c/2.ts x/a/2.ts"]],
    ["a folder and a file beside it", ["x/a/1.ts x/host.ts", "x/host.ts x/a/2.ts"]],
    ["folders deep inside another", ["x/a/b/c/1.ts x/a/b/d/1.ts", "x/a/b/d/2.ts x/a/b/c/2.ts"]],
    ["folders, through their subfolders", ["x/a/p/1.ts x/b/q/1.ts", "x/b/r/1.ts x/a/s/1.ts"]],
    ["functions/ and a folder of src/", ["functions/1.ts src/pool/1.ts", "src/pool/2.ts functions/2.ts"]],
  ])("names once the imports that join %s", (_, imports) => {
    expect(cyclesOf(...imports, "x/outside.ts x/a/1.ts")).toEqual([imports]);
  });

  test.each([
    ["a diamond", ["x/a/1.ts x/b/1.ts", "x/a/1.ts x/c/1.ts", "x/b/1.ts x/d/1.ts", "x/c/1.ts x/d/1.ts"]],
    ["files of one folder that import each other", ["x/a/1.ts x/a/2.ts", "x/a/2.ts x/a/1.ts"]],
    ["a folder between two files beside it", ["x/top.ts x/a/1.ts", "x/a/1.ts x/bottom.ts"]],
    ["functions/ between folders of src/", ["src/pool/1.ts functions/1.ts", "functions/1.ts src/core/1.ts"]],
  ])("allows %s", (_, imports) => {
    expect(cyclesOf(...imports)).toEqual([]);
  });

  test("tells separate cycles apart", () => {
    const first = ["x/a/1.ts x/b/1.ts", "x/b/1.ts x/a/1.ts"];
    const second = ["x/c/1.ts x/d/1.ts", "x/d/1.ts x/c/1.ts"];
    expect(cyclesOf(...first, ...second, "x/a/1.ts x/c/1.ts")).toEqual([first, second]);
  });
});

test("findPath gives the shortest way, of one step or more", () => {
  const graph = graphOf("a b", "b c", "c d", "a e", "e d", "c b");
  const way = (from, to) => findPath(graph, from, (node) => node === to);
  expect(way("a", "d")).toEqual(["a", "e", "d"]);
  expect(way("b", "b")).toEqual(["b", "c", "b"]);
  expect(way("a", "a")).toBeUndefined();
  expect(way("b", "e")).toBeUndefined();
});

test("readImports follows every form of relative import, and no other", () => {
  const forms = [
    'import type { A } from "./type.ts";',
    'export * from "./exported.ts";',
    'import "./effect.ts";',
    'await import("./lazy.tsx");',
    'import {\n  b,\n} from "./bare";',
    'import * as z from "zod";',
    'import bytes from "./model.bin";',
  ];
  const targets = ["type.ts", "exported.ts", "effect.ts", "lazy.tsx", "bare.ts"];
  const empty = Object.fromEntries([...targets, "model.bin"].map((name) => [name, ""]));
  const at = folder({ ...empty, "main.ts": forms.join("\n") });
  mkdirSync(at("inner"));
  writeFileSync(at("inner/up.ts"), 'import "../main.ts";');

  const imports = readImports([at()]);
  expect(imports.get(at("main.ts"))).toEqual(targets.map((name) => at(name)));
  expect(imports.get(at("inner/up.ts"))).toEqual([at("main.ts")]);
});
