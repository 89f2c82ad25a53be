// Requests that the open model will answer, to copy and run.

import { typicalInstance, valuesAlong } from "../../features.ts";
import { firstRefused, openingClass, openingValue } from "../../opening.ts";
import { type Model, offers, pathOf } from "../../service/model.ts";
import type { Role } from "../../service/service.ts";
import type { Endpoint } from "./document.ts";

const FEW = 3;

export interface Example {
  path: string;
  body?: object;
  role?: Role;
}

const WITHOUT_MODEL = new Map<string, Example>([
  ["get /health", { path: "health" }],
  ["get /openapi.json", { path: "openapi.json" }],
  ["get /v1/models", { path: "v1/models" }],
  ["post /v1/transport", { path: "v1/transport", body: { source: [[0], [1]], target: [[0], [3]] } }],
]);

/** There is none for a route that changes the service, or that the model does not offer. */
export function exampleOf(
  { method, path }: Pick<Endpoint, "method" | "path">,
  model?: Model,
): Example | undefined {
  const route = `${method} ${path}`;
  if (!model || WITHOUT_MODEL.has(route)) return WITHOUT_MODEL.get(route);
  const latest = { name: model.name, version: null };
  if (route === "get /v1/models/{name}") return { path: pathOf(latest) };
  if (route === "get /v1/models/{name}/versions") return { path: pathOf(latest, "versions") };
  const requests = requestsFor(model);
  if (route === "post /v1/jobs") {
    const [[operation, request]] = requests;
    return { path: "v1/jobs", body: { operation, model: model.name, request }, role: "admin" };
  }
  const [operation, body] = requests.find(([name]) => route === `post /v1/models/{name}/${name}`) ?? [];
  return operation ? { path: pathOf(model, operation), body } : undefined;
}

/** The one that shows best what the model is for. */
export function firstExample(model?: Model): Example {
  if (!model) return { path: "v1/models" };
  const [[operation, body]] = requestsFor(model);
  return { path: pathOf(model, operation), body };
}

/** By operation, the most telling first. */
function requestsFor(model: Model): [operation: string, request: object][] {
  const { description, people } = model;
  const { instance } = firstRefused(people, description);
  const rows = people.slice(0, FEW).map((person) => person.instance);
  const [wanted, least] = [openingClass(description), openingValue(people)];
  const { outcome, autoencoder, features } = description;
  const treated = outcome && typicalInstance(outcome.features);
  const requests = {
    recourse: { instance, target: wanted === undefined ? { ranges: [[least, null]] } : { class: wanted } },
    predict: { instance },
    attribute: { instance },
    uncertainty: { instance },
    tree: { instance },
    population: {
      rows,
      target: { rate: 1, ...(wanted === undefined ? { cutoff: least } : { class: wanted }) },
    },
    outcome: { instance: treated, treatments: outcome && valuesAlong(outcome.features[0], FEW) },
    treatment: {
      instance: treated,
      target: { ranges: [[null, outcome && treated?.[outcome.features[1].name]]] },
    },
    distribution: { quantiles: [0.5, 0.95] },
    encode: { rows: [typicalInstance(autoencoder?.features ?? features)] },
    describe: {},
  };
  return Object.entries(requests).filter(([operation]) => offers(model, operation));
}
