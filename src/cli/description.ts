import type { Description } from "../engine/describe.ts";
import type { Constraint } from "../table/constraints.ts";
import type { Feature, NumberFeature } from "../table/feature.ts";
import { describeLink } from "../table/links.ts";
import type { Value } from "../table/row-codec.ts";
import { count, rounded, table, value } from "../terminal/format.ts";
import { printable } from "../terminal/terminal.ts";
import { commands } from "./registry.ts";

/** The most characters that a list of categories may take in the table. */
const LIST_WIDTH = 48;

/** What a bundle holds, laid out so that a column that was misread stands out. */
export function showDescription(description: Description): string {
  const { model, classes, regions, operations, features, constraints, links = [] } = description;
  const facts = [
    model && ["Model", printable(`${model.format}, ${model.kind}, ${count(model.trees, "tree")}`)],
    ...(model ? feedingFacts(model) : []),
    classes && ["Classes", classes.map(value).join(", ")],
    regions && [
      "Live regions",
      `${regions.count.toLocaleString("en")} from ${count(regions.rows, "row")}${regions.thinned ? ", thinned" : ""}`,
    ],
    ...links.map((link) => ["Link", printable(describeLink(link))]),
    ...commands.flatMap(({ facts }) => facts?.(description) ?? []),
    ["Operations", operations.join(", ")],
  ].filter((fact) => fact !== undefined);

  const rules = new Map(Object.entries(constraints));
  const rows = features.map((feature) => [
    printable(feature.name),
    feature.type === "category" && feature.ordered ? "ordered" : feature.type,
    values(feature),
    feature.type === "category" || feature.scale === undefined ? "" : rounded(feature.scale),
    showConstraint(rules.get(feature.name) ?? {}),
  ]);
  return `${table(facts)}\n${table(rows, ["Feature", "Type", "Values", "Scale", "Constraint"])}`;
}

function feedingFacts({
  format,
  sparse,
  offset,
  exposure,
  checked,
}: NonNullable<Description["model"]>): string[][] {
  // A model that was fitted here has no other predictions to be held to.
  if (format.startsWith("Elsewise")) return [];
  const check = checked
    ? `agrees with your model's ${checked.against} on ${count(checked.rows, "row")}`
    : "not against your model's own outputs; pack with --predictions";
  return [
    ["Checked", check],
    ...(sparse ? [["Sparse", "an input of 0 is missing"]] : []),
    ...(offset === undefined ? [] : [["Offset", printable(offset)]]),
    ...(exposure === undefined ? [] : [["Exposure", printable(exposure)]]),
  ];
}

function values(feature: Feature): string {
  if (feature.type !== "category") return numbers(feature);
  if (feature.categories.length === 0) return "any";
  return shortList(feature.categories) + (feature.open ? ", or any other" : "");
}

function numbers({ type, min, max, step, special = [], specialNames, missing = [] }: NumberFeature): string {
  const stepped = step !== undefined && !(type === "integer" && step === 1);
  const told = special.map((code) => {
    const meaning = [specialNames?.[code], missing.includes(code) && "missing"].filter(Boolean).join(", ");
    return meaning ? `${code} (${meaning})` : code;
  });
  const codes = special.length > 0 ? `; codes ${shortList(told)}` : "";
  return `${range(min, max) ?? "any"}${stepped ? ` by ${step}` : ""}${codes}`;
}

function showConstraint({
  fixed,
  direction,
  min,
  max,
  maxIncrease,
  maxDecrease,
  allowed,
}: Constraint): string {
  if (fixed) return "fixed";
  const parts = [
    direction && `${direction} only`,
    range(min, max),
    maxIncrease === undefined ? undefined : `up by at most ${maxIncrease}`,
    maxDecrease === undefined ? undefined : `down by at most ${maxDecrease}`,
    allowed && `only to ${shortList(allowed)}`,
  ];
  return parts.filter((part) => part !== undefined).join("; ");
}

function range(min: number | undefined, max: number | undefined): string | undefined {
  if (min === undefined) return max === undefined ? undefined : `at most ${max}`;
  return max === undefined ? `at least ${min}` : `${min} to ${max}`;
}

function shortList(items: readonly Value[]): string {
  let text = items.length > 0 ? value(items[0]) : "none";
  for (let shown = 1; shown < items.length; shown++) {
    const longer = `${text}, ${value(items[shown])}`;
    if (longer.length > LIST_WIDTH) return `${text} and ${items.length - shown} more`;
    text = longer;
  }
  return text;
}
