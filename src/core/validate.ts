import * as z from "zod";
import { ElsewiseError, type ErrorCode, list, quote, suggest } from "./errors.ts";

type Issue = z.core.$ZodIssue;

const TYPE_NAMES: Record<string, string> = {
  array: "a list",
  boolean: "true or false",
  int: "a whole number",
  number: "a finite number",
  object: "an object",
  record: "an object",
  string: "text",
  tuple: "a list",
};

const STAND_IN = "\0__proto__";

/** An object schema that refuses a field it does not know, and names the nearest one that it does. */
export function fields<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys" ? suggest(issue.keys[0], Object.keys(shape)) : undefined,
  });
}

/** An object of values by the user's own names. A plain record would drop the name `__proto__` without a word. */
export function byName<Value extends z.ZodType>(value: Value): z.ZodType<Record<string, z.output<Value>>> {
  return z
    .preprocess((input) => rename(input, "__proto__", STAND_IN), z.record(z.string(), value))
    .overwrite((output) => rename(output, STAND_IN, "__proto__"));
}

function rename<Input>(input: Input, from: string, to: string): Input {
  if (typeof input !== "object" || input === null || !Object.hasOwn(input, from)) return input;
  const entries = Object.entries(input).map(([name, value]) => [name === from ? to : name, value]);
  return Object.fromEntries(entries);
}

/**
 * Checks `input` against a schema, and turns its first fault into an error with the given code.
 * `subject` is what a message calls the whole input, such as "the request".
 */
export function validate<Output>(
  schema: z.ZodType<Output>,
  input: unknown,
  code: ErrorCode,
  subject: string,
): Output {
  const result = schema.safeParse(input);
  if (result.success) return result.data;

  // A misspelt field also leaves a required one absent, and the misspelling is the cause.
  const issues = result.error.issues.flatMap(withinUnion);
  const issue = issues.find((candidate) => candidate.code === "unrecognized_keys") ?? issues[0];
  const path = issue.path.map((key) => (key === STAND_IN ? "__proto__" : key));
  const field = path.join(".");
  if (issue.code === "unrecognized_keys") {
    const [key] = issue.keys;
    const message = `${quote(key)} is not a field of ${field || subject}. ${issue.message}`;
    throw new ElsewiseError("unknown-field", field ? `${field}.${key}` : key, message);
  }
  const found = valueAt(input, path);
  const name = field || subject[0].toUpperCase() + subject.slice(1);
  if (issue.code === "custom") throw new ElsewiseError(code, field, `${name} ${issue.message}`);
  const shown = Array.isArray(found) ? `a list of ${found.length}` : quote(found);
  const message =
    found === undefined
      ? `${name} is required, as ${expectation(issue)}.`
      : `${name} must be ${expectation(issue)}, but is ${shown}.`;
  // A limit's own message, which unlike Zod's is a sentence, says what to do.
  const advice = issue.code === "too_big" && issue.message.endsWith(".") ? ` ${issue.message}` : "";
  throw new ElsewiseError(code, field, message + advice);
}

/** A union's faults are those of the alternative that has the input's type, where there is one. */
function withinUnion(issue: Issue): Issue[] {
  if (issue.code !== "invalid_union") return [issue];
  const wrongType = ({ code, path }: Issue): boolean =>
    path.length === 0 && (code === "invalid_type" || code === "invalid_union");
  const closest = issue.errors.find((faults) => !faults.some(wrongType));
  if (!closest) return [issue];
  return closest.flatMap((fault) => withinUnion({ ...fault, path: [...issue.path, ...fault.path] }));
}

function expectation(issue: Issue): string {
  switch (issue.code) {
    case "invalid_type":
      return TYPE_NAMES[issue.expected] ?? issue.expected;
    case "invalid_value":
      return `one of ${list(issue.values)}`;
    case "too_small":
      return bound(issue.origin, issue.inclusive ? "at least" : "over", issue.minimum);
    case "too_big":
      return bound(issue.origin, issue.inclusive ? "at most" : "under", issue.maximum);
    case "invalid_union":
      return [...new Set(issue.errors.map(([first]) => expectation(first)))].join(" or ") || issue.message;
    default:
      return issue.message;
  }
}

function bound(origin: string, relation: string, limit: number | bigint): string {
  if (origin === "array") return `a list of ${relation} ${limit}`;
  return origin === "string" ? `text of length ${relation} ${limit}` : `${relation} ${limit}`;
}

function valueAt(input: unknown, path: readonly PropertyKey[]): unknown {
  return path.reduce<unknown>(
    (value, key) => (typeof value === "object" && value !== null ? Reflect.get(value, key) : undefined),
    input,
  );
}
