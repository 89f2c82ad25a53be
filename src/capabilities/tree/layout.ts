// Where the parts of a drawn tree go. It reads from left to right, with a column for each depth and a last one for what
// the leaves say. Each subtree has a band of its own, so nothing can overlap.

import { count } from "../../core/figures.ts";
import type { TreeNode } from "./part.ts";
import { type Condition, conditionOf, leafTextOf, type Names, titleOf } from "./words.ts";

export const LINE = 17;
export const PADDING = 10;
/** The room that a leaf's bar takes. */
export const BAR = 14;
const PANEL_WIDTH = 250;
const CARD_WIDTH = 156;
/** A hyperplane needs more. */
const WIDE_CARD_WIDTH = 236;
const COLUMN_GAP = 52;
const ROW_GAP = 12;
/** No font can be measured here. This is generous for the ones that the drawing asks for. */
const LETTER_WIDTH = 6.9;
const MOST_LINES = 14;

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
  /** The lines that are set in bold, and those that follow. */
  heading: string[];
  body: string[];
}

export interface Placed {
  /** What holds of the node's rows. */
  card: Box;
  /** What a leaf says. */
  panel?: Box;
}

/** Gives a place for each node, from 0, 0 on. */
export function layOut(
  nodes: readonly TreeNode[],
  names: Names,
): { places: Placed[]; width: number; height: number } {
  const isOblique = nodes.some((node) => "question" in node && node.question.kind === "hyperplane");
  const places: Placed[] = [];
  const bands: number[] = [];
  let right = 0;

  function measure(at: number, { subject, predicate }: Condition, x: number): number {
    const node = nodes[at];
    const card = boxOf(subject, [predicate], at > 0 && isOblique ? WIDE_CARD_WIDTH : CARD_WIDTH, x);
    const next = x + card.width + COLUMN_GAP;
    right = Math.max(right, next - COLUMN_GAP / 2);
    places[at] = { card };
    let beyond = 0;
    if ("question" in node) {
      beyond += measure(node.yes, conditionOf(node.question, true, names), next);
      beyond += measure(node.no, conditionOf(node.question, false, names), next);
    } else {
      const { headline, details } = leafTextOf(node, names);
      // The count of rows shares the first line.
      const panel = boxOf(headline, details, PANEL_WIDTH, 0, count(node.rows, "row").length + 2);
      if (!("outcomes" in node)) panel.height += BAR;
      places[at].panel = panel;
      beyond = panel.height + ROW_GAP;
    }
    bands[at] = Math.max(card.height + ROW_GAP, beyond);
    return bands[at];
  }

  /** Gives the height of the card's middle. */
  function place(at: number, top: number): number {
    const node = nodes[at];
    const { card, panel } = places[at];
    let middle = top + bands[at] / 2;
    if ("question" in node) {
      const fork = middle + (bands[node.yes] - bands[node.no]) / 2;
      const between = (place(node.yes, fork - bands[node.yes]) + place(node.no, fork)) / 2;
      const leeway = (bands[at] - card.height - ROW_GAP) / 2;
      middle = Math.max(middle - leeway, Math.min(middle + leeway, between));
    }
    card.y = middle - card.height / 2;
    if (panel) [panel.x, panel.y] = [right, middle - panel.height / 2];
    return middle;
  }

  const height = measure(0, { subject: titleOf(names), predicate: count(nodes[0].rows, "row") }, 0);
  place(0, 0);
  return { places, width: right + PANEL_WIDTH, height };
}

function boxOf(title: string, texts: readonly string[], width: number, x: number, taken = 0): Box {
  const letters = Math.floor((width - 2 * PADDING) / LETTER_WIDTH);
  const [heading, body] = [
    wrap(title, letters - 1 - taken),
    texts.flatMap((text) => wrap(text, letters + 2)),
  ];
  return { x, y: 0, width, height: (heading.length + body.length) * LINE + 2 * PADDING - 2, heading, body };
}

/** Breaks text before a sum's next term where it can, or else between words, or else anywhere. */
function wrap(text: string, letters: number): string[] {
  const pieces = text
    .split(/(?= [+-] )/)
    .flatMap((term) => (widthOf(term) <= letters ? [term] : term.split(/(?= )/)))
    .flatMap((word) => (widthOf(word) <= letters ? [word] : [...word]));
  const lines = [""];
  for (const piece of pieces) {
    if (widthOf(lines[lines.length - 1] + piece) <= letters) lines[lines.length - 1] += piece;
    else if (lines.push(piece.trimStart()) > MOST_LINES) return [...lines.slice(0, MOST_LINES - 1), "…"];
  }
  return lines;
}

/** In letters. A capital is wider than most, and from U+2E80 on characters are square. */
function widthOf(text: string): number {
  return [...text].reduce(
    (width, char) => width + (char >= "\u2e80" ? 2 : /[\p{Lu}mw]/u.test(char) ? 1.35 : 1),
    0,
  );
}
