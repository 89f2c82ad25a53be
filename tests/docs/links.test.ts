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
    const listed = proseOf("docs/architecture.md")
      .split("\n\n")
      .filter((block) => block.startsWith("|"))
      .flatMap((table) => {
        const [header, , ...rows] = table.split("\n").map((line) => line.split("|"));
        const column = header.findIndex((cell) => cell.includes(`\`${root}/\``));
        return rows.flatMap((cells) => cells[column]?.match(/(?<=`)\w+(?=\/`)/g) ?? []);
      });
    const folders = readdirSync(root, { withFileTypes: true }).filter((entry) => entry.isDirectory());
    expect(listed.sort()).toEqual(folders.map(({ name }) => name).sort());
  },
);
