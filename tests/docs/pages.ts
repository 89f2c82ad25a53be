import { globSync, readFileSync } from "node:fs";

export const PAGES = globSync(["README.md", "docs/*.md", "bench/README.md", "examples/*/README.md"]);

const FENCED = /^( *)```(\w*)\n(.*?)^\1```$/gms;

export const blocksOf = (page) =>
  Array.from(readFileSync(page, "utf8").matchAll(FENCED), ([, indent, language, text]) => ({
    language,
    text: text.replace(new RegExp(`^${indent}`, "gm"), ""),
  }));

export const proseOf = (page) => readFileSync(page, "utf8").replace(FENCED, "");
