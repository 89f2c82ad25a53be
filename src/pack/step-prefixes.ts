// A ColumnTransformer puts its step's name before each column's, as in cat__Housing_own and remainder__Age.
import { foldName } from "../table/spelling.ts";
import type { Origin, Use } from "./slot.ts";

const JOINT = "__";
/** The names of steps that leave a column as it is. */
const PASSING = /^(remainder|passthrough|pass|keep)$/i;

/** The inputs without those prefixes, if they all have one and the user's columns do not. */
export function dropStepPrefixes(uses: readonly Use[], origins: readonly Origin[]): readonly Use[] {
  const columns = origins.map(({ name }) => foldName(name));
  const known = new Set(columns);
  if (known.size === 0 || uses.some(({ name }) => !name.includes(JOINT) || known.has(foldName(name))))
    return uses;
  const isOfColumn = (name: string): boolean =>
    known.has(name) || columns.some((column) => name.startsWith(`${column}_`));

  const dropped = uses.map((use): Use | undefined => {
    const parts = use.name.split(JOINT);
    // Transformers may be nested.
    const depth = parts.findIndex((_, at) => at > 0 && isOfColumn(foldName(parts.slice(at).join(JOINT))));
    if (depth < 0) return undefined;
    const step = parts.slice(0, depth).find((name) => !PASSING.test(name));
    return { ...use, name: parts.slice(depth).join(JOINT), step };
  });
  if (!dropped.some(Boolean)) return uses;
  // An input whose column is lacking loses its prefix too, so that the error names the column.
  const bare = dropped.map((use, at) => use ?? { ...uses[at], name: uses[at].name.replace(/^.*?__/, "") });
  return new Set(bare.map(({ name }) => name)).size === bare.length ? bare : uses;
}
