// A tree as a picture that stands alone. Ribbons are as wide as their rows are many.

import { count } from "../../core/figures.ts";
import { BAR, type Box, LINE, layOut, PADDING, type Placed } from "./layout.ts";
import type { TreeLeaf, TreeNode } from "./part.ts";
import { rulesOf } from "./rules.ts";
import { type Names, plain, titleOf } from "./words.ts";

const MARGIN = 20;
const WIDEST_RIBBON = 30;
/** The first six stay apart for colour-blind readers. */
const COLOURS = [
  "#e07b1a",
  "#2f6fde",
  "#14966b",
  "#c4519a",
  "#c9a400",
  "#4fb0dd",
  "#8659d6",
  "#d64545",
  "#7a9a1e",
  "#8d6e56",
];
const VALUE_COLOUR = COLOURS[1];

// Every rule is under the drawing's own class, since a page that holds the drawing shares its style sheet.
const STYLE = `
.elsewise-tree { font: 12px Inter, system-ui, sans-serif; }
.elsewise-tree .page { fill: #f6f7f9; }
.elsewise-tree .card { fill: #fff; stroke: #d9dde4; }
.elsewise-tree text { fill: #566070; }
.elsewise-tree .heading { fill: #171c26; font-weight: 600; font-size: 12.5px; }
.elsewise-tree .track { fill: #e3e6eb; }
@media (prefers-color-scheme: dark) {
  .elsewise-tree .page { fill: #101318; }
  .elsewise-tree .card { fill: #191d25; stroke: #333a47; }
  .elsewise-tree text { fill: #a3adbd; }
  .elsewise-tree .heading { fill: #e9ecf1; }
  .elsewise-tree .track { fill: #2b313c; }
}`;

/** `path` lists nodes to set off from the others, which fade. */
export function drawTree(nodes: readonly TreeNode[], names: Names, path?: readonly number[]): string {
  const { places, width, height } = layOut(nodes, names);
  const painter = new Painter(nodes, places, names.classes ?? []);
  const groups = nodes.map((_, at) => {
    const fade = path && !path.includes(at) ? ' opacity="0.35"' : "";
    return `<g${fade}>${painter.node(at)}</g>`;
  });
  const [w, h] = [Math.ceil(width + 2 * MARGIN), Math.ceil(height + 2 * MARGIN)];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" class="elsewise-tree" role="img" width="${w}" height="${h}" viewBox="0 0 ${w} ${h}">`,
    `<title>${escaped(titleOf(names))}</title>`,
    `<desc>${rulesOf(nodes, names).split("\n").map(escaped).join("\n")}</desc>`,
    `<style>${STYLE}</style>`,
    `<rect class="page" width="${w}" height="${h}" rx="10"/>`,
    `<g transform="translate(${MARGIN} ${MARGIN})">`,
    ...groups,
    "</g></svg>\n",
  ].join("\n");
}

class Painter {
  readonly #nodes: readonly TreeNode[];
  readonly #places: readonly Placed[];
  readonly #classes: readonly string[];
  /** Each node's parent, and the first node after its subtree. */
  readonly #parents: number[] = [];
  readonly #ends: number[] = [];
  /** The ends of the scale that values are drawn on, which holds 0. */
  readonly #low: number;
  readonly #high: number;

  constructor(nodes: readonly TreeNode[], places: readonly Placed[], classes: readonly string[]) {
    this.#nodes = nodes;
    this.#places = places;
    this.#classes = classes;
    for (const [at, node] of [...nodes.entries()].reverse()) {
      this.#ends[at] = "question" in node ? this.#ends[node.no] : at + 1;
      if ("question" in node) [this.#parents[node.yes], this.#parents[node.no]] = [at, at];
    }
    const values = nodes.map((node) => ("value" in node ? node.value : 0));
    [this.#low, this.#high] = [Math.min(0, ...values), Math.max(0, ...values)];
  }

  /** A node's card, with the ribbon that leads to it and any panel that it leads to. */
  node(at: number): string {
    const node = this.#nodes[at];
    const { card, panel } = this.#places[at];
    const parts = [at > 0 ? this.#ribbonTo(at) : "", box(card, 0)];
    if (panel && !("question" in node))
      parts.push(this.#ribbon(at, card, 0, panel), this.#panel(node, panel));
    return parts.join("");
  }

  /** The two ribbons of a question leave its card side by side. */
  #ribbonTo(at: number): string {
    const parent = this.#parents[at];
    const offset = (this.#thickness(parent) - this.#thickness(at)) / 2;
    return this.#ribbon(
      at,
      this.#places[parent].card,
      at === parent + 1 ? -offset : offset,
      this.#places[at].card,
    );
  }

  #ribbon(at: number, from: Box, offset: number, to: Box): string {
    const [x, y] = [from.x + from.width, from.y + from.height / 2 + offset];
    const [endY, halfway] = [to.y + to.height / 2, (x + to.x) / 2];
    const curve = `M${x} ${short(y)}C${halfway} ${short(y)} ${halfway} ${short(endY)} ${to.x} ${short(endY)}`;
    const stroke = `stroke="${this.#colourBelow(at)}" stroke-width="${short(Math.max(1.5, this.#thickness(at)))}"`;
    return `<path d="${curve}" fill="none" ${stroke} stroke-opacity="0.4"/>`;
  }

  #thickness(at: number): number {
    return (WIDEST_RIBBON * this.#nodes[at].rows) / Math.max(1, this.#nodes[0].rows);
  }

  /** The colour of the class that most of a subtree's rows are given. */
  #colourBelow(at: number): string {
    const rows = this.#classes.map(() => 0);
    for (const node of this.#nodes.slice(at, this.#ends[at])) {
      if ("class" in node) rows[this.#classes.indexOf(node.class)] += node.rows;
    }
    return rows.length === 0 ? VALUE_COLOUR : colourOf(rows.indexOf(Math.max(...rows)));
  }

  #panel(leaf: TreeLeaf, panel: Box): string {
    const { x, y, width, height, heading } = panel;
    const colour = "class" in leaf ? colourOf(this.#classes.indexOf(leaf.class)) : VALUE_COLOUR;
    const edge = `<rect x="${x - 1}" y="${short(y)}" width="4" height="${height}" rx="2" fill="${colour}"/>`;
    const rows = `<text x="${x + width - PADDING}" y="${baseline(panel, 0)}" text-anchor="end">${count(leaf.rows, "row")}</text>`;
    if ("outcomes" in leaf) return box(panel, 0) + edge + rows;
    const [top, span] = [short(y + PADDING + heading.length * LINE + 2), width - 2 * PADDING];
    const stretch = (from: number, to: number, paint: string): string =>
      `<rect x="${short(x + PADDING + from * span)}" y="${top}" width="${short((to - from) * span)}" height="7" ${paint}/>`;
    const bar = this.#stretchesOf(leaf).map(([from, to, fill]) => stretch(from, to, `fill="${fill}"`));
    return [box(panel, BAR), edge, rows, stretch(0, 1, 'class="track"'), ...bar].join("");
  }

  /** The parts of a bar from 0 to 1. */
  #stretchesOf(leaf: Exclude<TreeLeaf, { outcomes: unknown }>): [from: number, to: number, colour: string][] {
    if ("value" in leaf) {
      const placeOf = (value: number): number => (value - this.#low) / (this.#high - this.#low) || 0;
      return [[placeOf(Math.min(0, leaf.value)), placeOf(Math.max(0, leaf.value)), VALUE_COLOUR]];
    }
    let end = 0;
    return leaf.shares.flatMap((share, k) => {
      end += share;
      return share > 0 ? [[end - share, end, colourOf(k)]] : [];
    });
  }
}

/** `gap` is left between the heading and the body. */
function box(own: Box, gap: number): string {
  const { x, y, width, height, heading, body } = own;
  const lines = [...heading, ...body].map((line, i) => {
    const [kind, drop] = i < heading.length ? [' class="heading"', 0] : ["", gap];
    return `<text${kind} x="${x + PADDING}" y="${baseline(own, i) + drop}">${escaped(line)}</text>`;
  });
  return `<rect class="card" x="${x}" y="${short(y)}" width="${width}" height="${height}" rx="7"/>${lines.join("")}`;
}

function baseline({ y }: Box, line: number): number {
  return Math.round(y + PADDING + line * LINE + 12);
}

function colourOf(place: number): string {
  return COLOURS[place % COLOURS.length];
}

function short(number: number): number {
  return Math.round(number * 10) / 10;
}

function escaped(text: string): string {
  return plain(text).replace(/[&<>]/g, (char) => `&#${char.charCodeAt(0)};`);
}
