// What the commands share in turning flags into a request.
import { InvalidArgumentError, Option } from "commander";
import { ElsewiseError, quote } from "../core/errors.ts";
import { parseJson } from "../table/text.ts";

export function parseNumber(text: string): number {
  const value = Number(text);
  if (text.trim() !== "" && Number.isFinite(value)) return value;
  throw new InvalidArgumentError("Write a number, such as 3 or 0.7.");
}

/** Another name for --level, which the help leaves out. */
export function confidenceOption(): Option {
  return new Option("--confidence <level>").argParser(parseNumber).conflicts("level").hideHelp();
}

export function parseRequest(bytes: Uint8Array): object {
  const request = parseJson(bytes, "invalid-request", "request");
  if (typeof request === "object" && request !== null && !Array.isArray(request)) return request;
  throw new ElsewiseError("invalid-request", "", `The request must be an object, but is ${quote(request)}.`);
}

/** The fields whose flags were given. */
export function given(fields: object): object {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
}
