// The little that worker.ts needs of the Workers runtime, whose own types clash with those of Node and the DOM.

/** Wrangler imports a .bin file as its bytes. */
declare module "*.bin" {
  const bytes: ArrayBuffer;
  export default bytes;
}

declare module "cloudflare:workers" {
  export class WorkerEntrypoint<Env> {
    protected env: Env;
  }
}
