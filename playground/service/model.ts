import { EDGE_LIMITS } from "../../functions/limits.ts";
import type { VersionList } from "../../functions/protocol/models.ts";
import type { BatchAnswer } from "../../src/engine/batch.ts";
import type { Description, Feature, Instance, Prediction } from "../../src/index.ts";
import type { Value } from "../../src/table/row-codec.ts";
import { scatteredInstances, shapeOf, typicalInstance } from "../features.ts";
import { firstRefused } from "../opening.ts";
import { Problem } from "./problem.ts";
import type { Call, Service } from "./service.ts";

/** How many of the published samples are offered one by one. */
const MOST_PEOPLE = 200;
/** How many people are made up in search of one whom a classifier refuses. */
const TRIES = 60;
const WHOLE_VERSION = /^[0-9a-f]{64}$/;

/** Someone to start from, with what the model says of them where it can say anything. */
export interface Person {
  name: string;
  instance: Instance;
  prediction?: Prediction;
  isMadeUp?: boolean;
}

/** One version of a model. Every question goes to that version, so answers always fit the description. */
export interface Model {
  service: Service;
  name: string;
  version: string | null;
  description: Description;
  /** The published samples, or else one person who is made up. */
  people: Person[];
  /** What its views' settings are kept under. Versions with the same features and classes share them. */
  key: string;
}

/** A request as it is sent. */
export interface Posting {
  path: string;
  body: object;
}

export type Version = VersionList["versions"][number];

export async function listModels(service: Service, call: Call): Promise<string[]> {
  const { answer } = await service.call<{ models: { name: string }[] }>("v1/models", call);
  return answer.models.map(({ name }) => name);
}

export async function listVersions(service: Service, name: string, call: Call): Promise<Version[]> {
  return (await service.call<VersionList>(pathOf({ name, version: null }, "versions"), call)).answer.versions;
}

/** `pin` is a version, or the start of one. */
export async function openModel(
  service: Service,
  name: string,
  pin: string | undefined,
  call: Call,
): Promise<Model> {
  const pinned = pin ? await wholeVersion(service, name, pin.trim().toLowerCase(), call) : null;
  const { answer: description, version } = await service.call<Description>(
    pathOf({ name, version: pinned }),
    call,
  );
  const { features, classes, samples } = description;
  const model = {
    service,
    name,
    version,
    description,
    key: JSON.stringify([name, classes]) + shapeOf(features),
  };
  if (samples) {
    const people = samples.slice(0, MOST_PEOPLE).map((instance, at) => ({ name: `No. ${at + 1}`, instance }));
    return { ...model, people: await scored(model, people, call) };
  }
  const instances = [typicalInstance(features), ...scatteredInstances(features, classes ? TRIES : 0)];
  return { ...model, people: [firstRefused(await scored(model, instances.map(madeUp), call), description)] };
}

export function madeUp(instance: Instance): Person {
  return { name: "Made up", instance, isMadeUp: true };
}

export function pathOf({ name, version }: Pick<Model, "name" | "version">, operation?: string): string {
  const query = version ? `?version=${encodeURIComponent(version)}` : "";
  return `v1/models/${encodeURIComponent(name)}${operation ? `/${operation}` : ""}${query}`;
}

/** A request that is too long for its operation's route goes as a job, which may be longer. */
export function postingOf(
  model: Pick<Model, "name" | "version">,
  operation: string,
  request: object,
): Posting {
  if (sizeOf(request) <= EDGE_LIMITS.request.bytes) return { path: pathOf(model, operation), body: request };
  return {
    path: "v1/jobs",
    body: { operation, model: model.name, version: model.version ?? undefined, request },
  };
}

/** In bytes, as JSON. */
export function sizeOf(body: object): number {
  return new Blob([JSON.stringify(body)]).size;
}

/** Rows as lists, which take less than half the room. */
export function inOrder(features: readonly Feature[], instances: readonly Instance[]): Value[][] {
  return instances.map((instance) => features.map(({ name }) => instance[name]));
}

export function offers({ description }: Pick<Model, "description">, operation: string): boolean {
  return description.operations.includes(operation);
}

async function wholeVersion(service: Service, name: string, start: string, call: Call): Promise<string> {
  if (WHOLE_VERSION.test(start)) return start;
  const found = (await listVersions(service, name, call)).filter(({ version }) => version.startsWith(start));
  if (found.length === 1) return found[0].version;
  const message = `“${name}” has ${found.length > 0 ? "more than one" : "no"} version that starts with ${start}.`;
  throw new Problem(message, "version", "unknown-version");
}

/** Scores only choose where to start, so a service that refuses the batch leaves the people unscored. */
async function scored(model: Omit<Model, "people">, people: Person[], call: Call): Promise<Person[]> {
  if (!offers(model, "predict")) return people;
  const rows = inOrder(
    model.description.features,
    people.map(({ instance }) => instance),
  );
  return model.service
    .call<BatchAnswer<Prediction>>(pathOf(model, "predict"), { ...call, body: { rows } })
    .then(
      ({ answer: { results } }) =>
        results.map((result, at) =>
          "answer" in result ? { ...people[at], prediction: result.answer } : people[at],
        ),
      () => people,
    );
}
