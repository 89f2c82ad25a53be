import { list } from "../../../core/errors.ts";
import type { ModelInput, SourceModel } from "../../source.ts";
import { nodesOf } from "../nodes.ts";
import { checkLimit, unsupported } from "../refusals.ts";
import { type ColumnInfo, damaged, type LightgbmFile } from "./file.ts";
import { placeLists } from "./pandas.ts";

/** The model's columns, with the names of their categories where pandas gave them. */
export function readInputs(file: LightgbmFile): Pick<SourceModel, "inputs" | "named"> {
  const { names } = file;
  checkLimit("inputs", names.length);
  if (names.length === 0) throw damaged("it has no inputs");
  if (new Set(names).size < names.length) throw damaged("two of its inputs have the same name");
  const named = names.some((name, index) => name !== `Column_${index}`);
  const infos = surveyColumns(file);
  const inputs = names.map((own, index): ModelInput => {
    const name = named ? own : `f${index}`;
    return infos[index]?.kind === "category" ? { name, categorical: {} } : { name };
  });

  const lists = file.pandasCategories ?? [];
  const lengths = lists.map(({ length }) => length);
  placeLists(lengths, infos).forEach((columns, at) => {
    const categories = lists[at].map((entry) => (typeof entry === "boolean" ? String(entry) : entry));
    if (new Set(categories.map(String)).size < categories.length) throw damaged("it lists a category twice");
    if (columns.length === 1) inputs[columns[0]].categorical = categories.length > 0 ? { categories } : {};
    // Text that is left without a code is noticed in packing, but a number would pass for its own code.
    else if (isRecoded(categories) && columns.some((column) => infos[column])) {
      const candidates = list(columns.map((column) => inputs[column].name));
      throw unsupported(
        `This LightGBM model does not say which of ${candidates} has the categories ${list(categories)}. Give each categorical column pandas's category type, and train again.`,
      );
    }
  });
  return { inputs, named };
}

/** What the header says of each column, and for a category also what the trees do, since old dumps have no header. */
function surveyColumns({ names, infos: stated, trees }: LightgbmFile): (ColumnInfo | undefined)[] {
  const infos = names.map((_, index) => stated[index]);
  const used = new Map<number, Set<number>>();
  for (const node of nodesOf(trees)) {
    if (node.kind !== "set" || stated[node.input]?.kind === "category") continue;
    const codes = used.get(node.input) ?? new Set();
    for (const code of node.codes) codes.add(code);
    used.set(node.input, codes);
  }
  for (const [input, codes] of used) infos[input] = { kind: "category", codes: [...codes] };
  return infos;
}

function isRecoded(categories: readonly (string | number)[]): boolean {
  return categories.some((category, code) => typeof category === "number" && category !== code);
}
