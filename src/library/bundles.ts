// Reads, writes and opens bundles with every part that the registry knows.
import { type Bundle, readBundle, writeBundle } from "../bundle/bundle.ts";
import { type Capability, partsOf } from "../engine/capability.ts";
import { Engine } from "../engine/engine.ts";
import { Kernel } from "../kernel/kernel.ts";
import { capabilities } from "../registry.ts";

const parts = partsOf(capabilities);

export const packSteps = capabilities.flatMap(({ packStep }: Capability) => packStep ?? []);

export function encodeBundle(bundle: Bundle, base?: Uint8Array | ArrayBuffer): Promise<Uint8Array> {
  return writeBundle(bundle, parts, base);
}

export function decodeBundle(bytes: Uint8Array | ArrayBuffer): Promise<Bundle> {
  return readBundle(bytes, parts);
}

export async function openEngine(bytes: Uint8Array | ArrayBuffer): Promise<Engine> {
  const [bundle, kernel] = await Promise.all([decodeBundle(bytes), Kernel.create()]);
  return new Engine(bundle, kernel, capabilities);
}
