import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { PAGES, proseOf } from "./pages.ts";

const anchorsOf = (page) =>
  Array.from(proseOf(page).matchAll(/^#+ (.*)$/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

const linksOf = (page) =>
  Array.from(proseOf(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g), ([, path, anchor]) => ({
    path: path ? join(dirname(page), path) : page,
    anchor,
  }));

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const isBroken = ({ path, anchor }) => !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor));
  expect(linksOf(page).filter(isBroken)).toEqual([]);
});

test("the README leads to every page", () => {
  const pages = PAGES.filter((page) => page.startsWith("docs/"));
  expect(linksOf("README.md").map(({ path }) => path)).toEqual(expect.arrayContaining(pages));
});

test.each(["assembly", "src", "functions"])(
  "the architecture lists the folders of %s, and no others",
  (root) => {
    const [table] = new RegExp(`^\\| In \`${root}/\`.*?\n\n`, "ms").exec(proseOf("docs/architecture.md"));
    const listed = table
      .split("\n")
      .slice(2)
      .flatMap((line) => line.split("|")[1]?.match(/\w+/g) ?? []);
    const folders = readdirSync(root, { withFileTypes: true }).filter((entry) => entry.isDirectory());
    expect(listed.sort()).toEqual(folders.map(({ name }) => name).sort());
  },
);
