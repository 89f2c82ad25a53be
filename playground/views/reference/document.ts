// As much of OpenAPI 3.1 and JSON Schema as the reference shows.

export interface Referable {
  $ref?: string;
  description?: string;
}

export interface Schema extends Referable {
  type?: string | string[];
  format?: string;
  enum?: unknown[];
  const?: unknown;
  default?: unknown;
  anyOf?: Schema[];
  oneOf?: Schema[];
  allOf?: Schema[];
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: Schema | boolean;
  items?: Schema;
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  minItems?: number;
  maxItems?: number;
  pattern?: string;
}

/** A parameter, or with no name and place, a header of a response. */
export interface Parameter extends Referable {
  name?: string;
  in?: string;
  required?: boolean;
  schema?: Schema;
}

/** A request's body, or a response. */
export interface Message extends Referable {
  content?: Record<string, { schema?: Schema }>;
  headers?: Record<string, Parameter>;
}

interface Operation {
  summary?: string;
  description?: string;
  parameters?: Parameter[];
  requestBody?: Message;
  responses?: Record<string, Message>;
}

const METHODS = ["get", "post", "put", "patch", "delete"] as const;

export interface OpenApi {
  info: { title: string; description?: string };
  paths: Record<string, Partial<Record<(typeof METHODS)[number], Operation>> & Pick<Operation, "parameters">>;
}

export interface Endpoint extends Operation {
  method: string;
  path: string;
}

export function endpointsOf({ paths }: OpenApi): Endpoint[] {
  return Object.entries(paths).flatMap(([path, item]) =>
    METHODS.flatMap((method) => {
      const operation = item[method];
      const parameters = [...(item.parameters ?? []), ...(operation?.parameters ?? [])];
      return operation ? { ...operation, method, path, parameters } : [];
    }),
  );
}

/** Follows `$ref` within the document. Fields beside a reference override its target's. */
export function resolve<Part extends Referable>(
  document: OpenApi,
  part: Part,
  seen: readonly string[] = [],
): Part {
  const { $ref } = part;
  if (!$ref?.startsWith("#/") || seen.includes($ref)) return part;
  const steps = $ref
    .split("/")
    .slice(1)
    .map((step) => decodeURIComponent(step).replaceAll("~1", "/").replaceAll("~0", "~"));
  const target: Part = Object(steps.reduce<unknown>((parent, step) => Object(parent)[step], document));
  return { ...resolve(document, target, [...seen, $ref]), ...part };
}
