import { keep, recall } from "../kept.ts";

interface Stub {
  digest: number;
  key: string;
  /** Where its job is, for as long as that may be running. */
  job?: string;
}

/**
 * A request's idempotency key, kept for the tab. Sent again after a reload or a fault, the request finds the job that it
 * started. A slot holds one ticket, for the last request that was made in it.
 */
export class Ticket {
  readonly key: string;
  /** The job of an earlier request in the slot, which nobody is following and nobody will. */
  readonly orphan?: string;
  readonly #slot: string;

  constructor(slot: string, request: string) {
    this.#slot = `ticket ${slot}`;
    const [last, digest] = [recall<Stub>(this.#slot), digestOf(request)];
    const stub =
      last?.digest === digest ? last : { digest, key: crypto.getRandomValues(new Uint32Array(4)).join("-") };
    keep(this.#slot, stub);
    this.key = stub.key;
    this.orphan = stub === last ? undefined : last?.job;
  }

  setJob(job?: string): void {
    this.#update((stub) => ({ ...stub, job }));
  }

  /** The same request then starts a new job. */
  discard(): void {
    this.#update(() => undefined);
  }

  #update(change: (stub: Stub) => Stub | undefined): void {
    const stub = recall<Stub>(this.#slot);
    if (stub?.key === this.key) keep(this.#slot, change(stub));
  }
}

/** FNV-1a, since a page on plain HTTP has no `crypto.subtle`. The pool refuses a key that comes with another request. */
function digestOf(text: string): number {
  let digest = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) digest = Math.imul(digest ^ text.charCodeAt(at), 0x01000193);
  return digest;
}
