// Gives a WebAssembly module's exports their TypeScript types, from the signatures in its AssemblyScript.
import { posix } from "node:path";
import {
  EnumDeclaration,
  ExportStatement,
  FunctionDeclaration,
  NamedTypeNode,
  type Source,
  type TypeNode,
} from "assemblyscript";

type Sources = ReadonlyMap<string, Source>;

const NUMBERS = new Set(["i32", "u32", "usize", "f32", "f64"]);

/** The text of a file in `folder` that declares the interface `name`. */
export function declareExports(name: string, entry: string, sources: Sources, folder: string): string {
  const enumFiles = enumsIn(sources);
  const imports = new Set<string>();

  const typeOf = (node: TypeNode, isResult: boolean): string => {
    if (!(node instanceof NamedTypeNode)) throw new Error("A function cannot cross the kernel's boundary.");
    const type = node.name.identifier.text;
    if (NUMBERS.has(type)) return "number";
    if (type === "void") return type;
    // WebAssembly has no booleans. It takes them as numbers, and gives numbers back.
    if (type === "bool") return isResult ? "0 | 1" : "boolean";
    const enumFile = enumFiles.get(type);
    if (enumFile) {
      imports.add(`import type { ${type} } from "${posix.relative(folder, enumFile)}.ts";`);
      return type;
    }
    const element = node.typeArguments?.[0];
    const pointee = element instanceof NamedTypeNode ? storedAs(element.name.identifier.text) : type;
    return `Ptr<"${pointee}">${node.isNullable ? " | 0" : ""}`;
  };

  const methods = exportedFunctions(entry, sources).map(({ name, signature }) => {
    const parameters = signature.parameters.map(({ name, type }) => `${name.text}: ${typeOf(type, false)}`);
    return `  ${name.text}(${parameters.join(", ")}): ${typeOf(signature.returnType, true)};`;
  });
  return [
    `// Generated from ${entry}.ts by the build.`,
    ...imports,
    'import type { BaseExports, Ptr } from "../pointers.ts";',
    `\nexport interface ${name} extends BaseExports {`,
    ...methods,
    "}\n",
  ].join("\n");
}

/** TypeScript writes the wider integers, and pointers to objects, as 32-bit words. */
function storedAs(element: string): string {
  return ["f64", "f32", "u8"].includes(element) ? element : "i32";
}

function exportedFunctions(path: string, sources: Sources): FunctionDeclaration[] {
  return (sources.get(path)?.statements ?? []).flatMap((statement) => {
    if (statement instanceof FunctionDeclaration)
      return statement.range.toString().includes("export function") ? statement : [];
    if (!(statement instanceof ExportStatement && statement.internalPath)) return [];
    const wanted = statement.members?.map(({ localName }) => localName.text);
    return exportedFunctions(statement.internalPath, sources).filter(
      ({ name }) => wanted?.includes(name.text) ?? true,
    );
  });
}

/** The file of each enum that both languages compile. */
function enumsIn(sources: Sources): Map<string, string> {
  const shared = [...sources].filter(([path]) => path.endsWith("/abi"));
  return new Map(
    shared.flatMap(([path, { statements }]) =>
      statements.filter((node) => node instanceof EnumDeclaration).map(({ name }) => [name.text, path]),
    ),
  );
}
