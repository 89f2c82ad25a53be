// A schema as a reader wants it: a short name for its type, its limits, and the rows to list under it.
import { exact } from "../../format.ts";
import { type OpenApi, resolve, type Schema } from "./document.ts";

/** An object without a name goes by this many of the fields that it must have. */
const MOST_NAMED = 3;

export const FIRST_FORM = "either";

export interface Row {
  name: string;
  schema: Schema;
  required?: boolean;
  /** Where a parameter goes. */
  place?: string;
  /** Whether its own rows are shown at first. */
  open?: boolean;
}

/** A reference goes by its name, so this ends even for a schema that holds itself. */
export function typeName(schema: Schema): string {
  if (schema.$ref) return schema.$ref.slice(schema.$ref.lastIndexOf("/") + 1);
  const literals = "const" in schema ? [schema.const] : schema.enum;
  if (literals) return literals.map((literal) => JSON.stringify(literal)).join(" | ");
  if (schema.allOf) return schema.allOf.map(typeName).join(" & ");
  const names =
    (schema.anyOf ?? schema.oneOf)?.map(typeName) ??
    [schema.type ?? "any"].flat().map((type) => plainName(type, schema));
  return [...new Set(names)].join(" | ");
}

function plainName(
  type: string,
  { minItems, maxItems, items, additionalProperties, properties, required, format }: Schema,
): string {
  const inner = (schema: Schema): string => typeName(schema).replace(/^.* [|&] .*$/, "($&)");
  if (items && minItems === 2 && maxItems === 2) return `[${typeName(items)}, ${typeName(items)}]`;
  if (items) return `${inner(items)}[]`;
  if (type === "object" && !properties && typeof additionalProperties === "object")
    return `{ [name]: ${typeName(additionalProperties)} }`;
  if (type === "object" && required?.length) {
    const named = required.slice(0, MOST_NAMED);
    return `{ ${[...named, ...(named.length < Object.keys(properties ?? {}).length ? ["…"] : [])].join(", ")} }`;
  }
  return format ?? type;
}

export function limitsOf(schema: Schema): string {
  const bounds: [string, number | undefined][] = [
    ["≥", schema.minimum],
    [">", schema.exclusiveMinimum],
    ["≤", schema.maximum],
    ["<", schema.exclusiveMaximum],
    ["length ≥", schema.minItems],
    ["length ≤", schema.maxItems],
  ];
  const clauses = [
    // Every integer is declared to be a safe one, which is no news.
    ...bounds.map(
      ([sign, bound]) =>
        bound !== undefined && Math.abs(bound) < Number.MAX_SAFE_INTEGER && `${sign} ${exact(bound)}`,
    ),
    schema.pattern && !schema.format && `matches ${schema.pattern}`,
    "default" in schema && `default ${JSON.stringify(schema.default)}`,
  ];
  return clauses.filter(Boolean).join(", ");
}

/** An object's fields, those of a list's or a map's members, or the forms of a union that have any. */
export function rowsOf(document: OpenApi, given: Schema, seen: readonly string[] = []): Row[] {
  if (given.$ref && seen.includes(given.$ref)) return [];
  const within = (inner: Schema): Row[] => rowsOf(document, inner, given.$ref ? [...seen, given.$ref] : seen);
  const { properties, required, anyOf, oneOf, allOf, items, additionalProperties } = resolve(document, given);
  if (properties)
    return Object.entries(properties).map(([name, schema]) => ({
      name,
      schema,
      required: required?.includes(name),
    }));
  if (allOf) return allOf.flatMap(within);
  const members = [items, additionalProperties].filter((member) => typeof member === "object");
  const forms = (anyOf ?? oneOf ?? members).filter((form) => within(form).length > 0);
  return forms.length === 1
    ? within(forms[0])
    : forms.map((schema, place) => ({ name: place === 0 ? FIRST_FORM : "or", schema }));
}
