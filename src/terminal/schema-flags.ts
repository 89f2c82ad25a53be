// Flags that are derived from the fields of a schema: `maxDepth` is --max-depth, and `covariates` is --covariate, repeated.
import { type Command, Option } from "commander";
import * as z from "zod";
import type { Files } from "./files.ts";
import { parseNumber } from "./flags.ts";
import { repeated } from "./terminal.ts";

/** Adds a flag for each field whose metadata does not say `flag: false`. Gives the function that reads them back. */
export function addSchemaFlags(command: Command, shape: z.ZodRawShape): () => Record<string, unknown> {
  const flags = Object.entries(shape).flatMap(([name, field]) => {
    const { description = "", flag, file } = z.globalRegistry.get(field) ?? {};
    if (flag === false) return [];
    const isOptional = field instanceof z.ZodOptional;
    const help = description.charAt(0).toLowerCase() + description.slice(1);
    const option = file
      ? new Option(`--${name} <file>`, help)
      : toOption(name, isOptional ? field.unwrap() : field, help);
    command.addOption(option.makeOptionMandatory(!isOptional));
    return [[name, option.attributeName()]];
  });
  return () =>
    Object.fromEntries(flags.map(([name, attribute]) => [name, command.getOptionValue(attribute)]));
}

/** For each field whose metadata says `file: true`, the content of the file that its flag named. */
export async function readFileFlags(
  shape: z.ZodRawShape,
  values: Record<string, unknown>,
  files: Files,
): Promise<object> {
  const contents: Record<string, Uint8Array> = {};
  for (const [name, field] of Object.entries(shape)) {
    const path = values[name];
    if (z.globalRegistry.get(field)?.file && typeof path === "string")
      contents[name] = await files.read(`--${name}`, path);
  }
  return contents;
}

function toOption(name: string, field: z.core.$ZodType, help: string): Option {
  const flag = `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
  if (field instanceof z.ZodBoolean) return new Option(flag, help);
  if (field instanceof z.ZodNumber) return new Option(`${flag} <number>`, help).argParser(parseNumber);
  if (field instanceof z.ZodEnum)
    return new Option(`${flag} <name>`, help).choices(field.options.map(String));
  if (field instanceof z.ZodString) return new Option(`${flag} <column>`, help);
  if (!(field instanceof z.ZodArray)) return new Option(`${flag} <json>`, help).argParser(parseJsonFlag);
  const isNumber = field.element instanceof z.ZodNumber;
  const singular = `${flag.replace(/s$/, "")} <${isNumber ? "number" : "column"}>`;
  const parse = repeated<string | number>(isNumber ? parseNumber : String);
  return new Option(singular, `${help}; give the flag once for each`).argParser(parse);
}

function parseJsonFlag(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // A bare word, such as balanced. The schema says what is wrong with anything else.
    return text;
  }
}
