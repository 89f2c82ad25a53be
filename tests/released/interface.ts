// What a program can rely on in a built checkout, as lists of names. A later release's lists hold an earlier one's.
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";

export async function openCheckout(root) {
  const { version, exports, bin } = JSON.parse(readFileSync(resolve(root, "package.json"), "utf8"));
  const open = (file) => import(pathToFileURL(resolve(root, file)).href);
  const entries = Object.entries(exports).filter(([, file]) => file.endsWith(".js"));
  const modules = Object.fromEntries(
    await Promise.all(entries.map(async ([entry, file]) => [entry, await open(file)])),
  );
  return {
    root,
    version,
    command: resolve(root, bin.elsewise),
    files: Object.fromEntries(entries),
    modules,
    open,
  };
}

export async function interfaceOf({ root, files, modules, open }) {
  const response = await modules["./worker"].createApp({ log: () => {} }).request("/openapi.json");
  const document = await response.json();
  const { createProgram } = await open("dist/src/cli/program.js");
  const lists = {
    values: Object.entries(modules).flatMap(([entry, all]) =>
      Object.keys(all).map((name) => `${entry} ${name}`),
    ),
    declarations: Object.entries(files).flatMap(([entry, file]) =>
      exportsOf(resolve(root, file)).map((name) => `${entry} ${name}`),
    ),
    client: Object.keys(modules["./client"].createClient({ url: "http://localhost" })),
    routes: routesOf(document),
    commands: commandsOf(createProgram()),
  };
  return Object.fromEntries(Object.entries(lists).map(([kind, names]) => [kind, [...new Set(names)].sort()]));
}

/** The names, of types too, that a built module's declarations export. */
function exportsOf(module) {
  const declarations = readFileSync(module.replace(/\.[jt]s$/, ".d.ts"), "utf8");
  const whole = [...declarations.matchAll(/^export (?:type )?\* from "(.*)"/gm)];
  const listed = [...declarations.matchAll(/^export (?:type )?\{([^}]*)\}/gm)];
  const own = [
    ...declarations.matchAll(/^export (?:declare )?(?:function|const|class|interface|type) (\w+)/gm),
  ];
  return [
    ...[...listed, ...own].flatMap(([, names]) => names.match(/\w+(?=\s*(,|$))/g) ?? []),
    ...whole.flatMap(([, from]) => exportsOf(resolve(dirname(module), from))),
  ];
}

/** Each route, with its parameters, and every field and choice of its body and its answers. */
function routesOf({ paths, components }) {
  function fieldsOf(schema, path, within = []) {
    if (!schema || typeof schema !== "object" || within.includes(schema)) return [];
    const inner = (part, step = "") => fieldsOf(part, path + step, [...within, schema]);
    if (schema.$ref) return inner(components.schemas[schema.$ref.split("/").at(-1)]);
    const { properties = {}, items, additionalProperties, anyOf = [], oneOf = [], allOf = [] } = schema;
    return [
      ...(schema.enum ?? []).map((choice) => `${path}=${choice}`),
      ...Object.entries(properties).flatMap(([name, part]) => [
        `${path}.${name}`,
        ...inner(part, `.${name}`),
      ]),
      ...[items, additionalProperties, ...anyOf, ...oneOf, ...allOf].flatMap((part) => inner(part)),
    ];
  }
  const contentOf = (message, name) => fieldsOf(message?.content?.["application/json"]?.schema, name);
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, { parameters, requestBody, responses }]) =>
      [
        "",
        ...parameters.map((parameter) => ` ${parameter.in}.${parameter.name}`),
        ...contentOf(requestBody, " body"),
        ...contentOf(responses[200], " answer"),
      ].map((part) => `${method.toUpperCase()} ${path}${part}`),
    ),
  );
}

/** Each command, with its flags and their choices, whether or not the help shows them. */
function commandsOf(command, above = "") {
  const name = above + command.name();
  const flags = command.options.flatMap(({ short, long, argChoices = [] }) => [
    ...[short, long].filter(Boolean).map((flag) => `${name} ${flag}`),
    ...argChoices.map((choice) => `${name} ${long} ${choice}`),
  ]);
  return [name, ...flags, ...command.commands.flatMap((inner) => commandsOf(inner, `${name} `))];
}
