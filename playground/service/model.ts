import type { BatchAnswer } from "../../src/engine/batch.ts";
import type { Description, Instance, Prediction } from "../../src/index.ts";
import { typicalInstance } from "../features.ts";
import type { Call, Service } from "./service.ts";

/** How many of the published samples are offered one by one. */
const MOST_PEOPLE = 200;

/** Someone to start from, with what the model says of them where it can say anything. */
export interface Person {
  instance: Instance;
  prediction?: Prediction;
}

/** One version of a model. Every question goes to that version, so answers always fit the description. */
export interface Model {
  service: Service;
  name: string;
  version: string | null;
  description: Description;
  /** The published samples, or else one typical instance. */
  people: Person[];
}

export async function listModels(service: Service, call: Call): Promise<string[]> {
  const { answer } = await service.call<{ models: { name: string }[] }>("v1/models", call);
  return answer.models.map(({ name }) => name);
}

export async function openModel(
  service: Service,
  name: string,
  pin: string | null,
  call: Call,
): Promise<Model> {
  const { answer: description, version } = await service.call<Description>(
    pathOf({ name, version: pin }),
    call,
  );
  const instances = description.samples?.slice(0, MOST_PEOPLE) ?? [typicalInstance(description.features)];
  const model = { service, name, version, description };
  const predictions = await predictAll(model, instances, call);
  return { ...model, people: instances.map((instance, at) => ({ instance, prediction: predictions[at] })) };
}

export function pathOf({ name, version }: Pick<Model, "name" | "version">, operation?: string): string {
  const query = version ? `?version=${encodeURIComponent(version)}` : "";
  return `v1/models/${encodeURIComponent(name)}${operation ? `/${operation}` : ""}${query}`;
}

export function offers({ description }: Pick<Model, "description">, operation: string): boolean {
  return description.operations.includes(operation);
}

/** These only choose where to start, so a service that refuses the batch leaves the people unscored. */
async function predictAll(
  model: Omit<Model, "people">,
  people: readonly Instance[],
  call: Call,
): Promise<(Prediction | undefined)[]> {
  if (!offers(model, "predict")) return [];
  const instances = people.map((instance) => model.description.features.map(({ name }) => instance[name]));
  return model.service
    .call<BatchAnswer<Prediction>>(pathOf(model, "predict"), { ...call, body: { rows: instances } })
    .then(
      ({ answer }) => answer.results.map((result) => ("answer" in result ? result.answer : undefined)),
      () => [],
    );
}
