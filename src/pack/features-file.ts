import * as z from "zod";
import { isArrayBuffer } from "../bundle/container.ts";
import { ElsewiseError, quote } from "../core/errors.ts";
import { fields, validate } from "../core/validate.ts";
import { type Constraints, constraintsSchema } from "../table/constraints.ts";
import { categorySchema, LEAST_SCALE, MOST_SCALE } from "../table/feature.ts";
import { type FeatureLink, linksSchema } from "../table/links.ts";
import { parseJson } from "../table/text.ts";

const levelSchema = z
  .union([...categorySchema.options, z.boolean()])
  .transform((level) => (typeof level === "boolean" ? String(level) : level));

const declaredSchema = fields({
  name: z.string().min(1),
  type: z.enum(["number", "integer", "category"]).optional(),
  min: z.number().optional(),
  max: z.number().optional(),
  step: z.number().positive().optional(),
  scale: z.number().positive().min(LEAST_SCALE).max(MOST_SCALE).optional(),
  special: z.array(z.number()).optional(),
  specialNames: z.record(z.string(), z.string().min(1)).optional(),
  missing: z.array(z.number()).optional(),
  categories: z.array(levelSchema).optional(),
  codes: z.array(z.number()).optional(),
  ordered: z.boolean().optional(),
  open: z.boolean().optional(),
});

/** How the model was fed, which its file does not say. */
export const feedingFields = {
  sparse: z
    .boolean()
    .optional()
    .describe("XGBoost was trained on a sparse matrix, so an input of 0 is missing to it"),
  missing: z
    .number()
    .optional()
    .describe("A number that was missing to the model in every column, such as -999"),
  offset: z
    .string()
    .optional()
    .describe("A column that is added to the score, as base_margin and init_score are"),
  exposure: z.string().optional().describe("A column whose logarithm is added to the score"),
};

export type Feeding = z.infer<z.ZodObject<typeof feedingFields>>;

const fileSchema = fields({
  ...feedingFields,
  features: z.array(declaredSchema).optional(),
  classes: z.array(levelSchema.transform(String)).optional(),
  constraints: constraintsSchema.optional(),
  links: linksSchema.optional(),
});

/** What the user says of one feature. Whatever is left out is inferred. */
export type Declared = z.infer<typeof declaredSchema>;

export interface FeaturesFile {
  features: Declared[];
  classes?: string[];
  constraints: Constraints;
  links?: FeatureLink[];
  feeding: Feeding;
}

const NUMBER_FIELDS = ["min", "max", "step", "scale", "special", "specialNames", "missing"] as const;
const CATEGORY_FIELDS = ["categories", "codes", "ordered", "open"] as const;

/** Checks a features.json, parsed or not, as far as can be done without the model. */
export function readFeaturesFile(source: object | string = {}): FeaturesFile {
  const unparsed = typeof source === "string" || source instanceof Uint8Array || isArrayBuffer(source);
  const content = unparsed ? parseJson(source, "invalid-features", "features") : source;
  const whole = Array.isArray(content) ? { features: content } : content;
  const file = validate(fileSchema, whole, "invalid-features", "the features file");
  const { features = [], classes, constraints = {}, links, ...feeding } = file;

  checkDistinct(
    features.map(({ name }) => name),
    "features",
  );
  checkDistinct(classes ?? [], "classes");
  features.forEach(checkDeclared);
  return { features, classes, constraints, links, feeding };
}

/** Whether a declaration makes its feature a category or a number, if it says either. */
export function declaredKind(declared: Declared | undefined): "category" | "number" | undefined {
  if (!declared) return undefined;
  if (declared.type) return declared.type === "category" ? "category" : "number";
  if (CATEGORY_FIELDS.some((key) => declared[key] !== undefined)) return "category";
  return NUMBER_FIELDS.some((key) => declared[key] !== undefined) ? "number" : undefined;
}

/** An error in what was declared for a feature. */
export function declarationError(name: string, key: keyof Declared, message: string): ElsewiseError {
  return new ElsewiseError("invalid-features", `features.${name}.${key}`, message);
}

function checkDeclared(declared: Declared): void {
  const { name, type, min = -Infinity, max = Infinity, step = 1 } = declared;
  const kind = declaredKind(declared);
  const stray = (kind === "category" ? NUMBER_FIELDS : CATEGORY_FIELDS).find(
    (key) => declared[key] !== undefined,
  );
  if (stray) {
    const message = `${quote(name)} is a ${kind}, so ${quote(stray)} does not apply to it. Remove it, or change the type.`;
    throw declarationError(name, stray, message);
  }
  if (min > max) {
    throw declarationError(
      name,
      "min",
      `${quote(name)} has min ${min} above max ${max}. Swap them, or drop one.`,
    );
  }
  if (type === "integer" && !Number.isInteger(step)) {
    const message = `${quote(name)} is an integer, but its step is ${step}. Give a whole step, or the type "number".`;
    throw declarationError(name, "step", message);
  }
  const misspelt = Object.keys(declared.specialNames ?? {}).find(
    (code) => String(Number(code)) !== code || !Number.isFinite(Number(code)),
  );
  if (misspelt !== undefined) {
    const message = `${quote(name)} has a name for ${quote(misspelt)}. Give each name by its code, as in { "-9": "no record" }.`;
    throw declarationError(name, "specialNames", message);
  }
  checkCategories(declared);
}

function checkCategories({ name, categories = [], codes, ordered, open }: Declared): void {
  checkDistinct(categories.map(String), `features.${name}.categories`);
  if (codes && codes.length !== categories.length) {
    const found = `${quote(name)} has ${codes.length} codes for ${categories.length} categories.`;
    throw declarationError(name, "codes", `${found} List its "categories", and one code for each.`);
  }
  if (ordered && open) {
    const message = `${quote(name)} is ordered, so an unlisted category would have no place in it. Remove "open".`;
    throw declarationError(name, "open", message);
  }
}

function checkDistinct(names: readonly string[], field: string): void {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name)) {
      throw new ElsewiseError(
        "invalid-features",
        field,
        `${quote(name)} is in ${field} twice. List it once.`,
      );
    }
    seen.add(name);
  }
}
