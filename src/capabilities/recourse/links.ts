import { BoundField, LinkKind } from "../../../assembly/recourse/problem/links/abi.ts";
import type { Kernel, SharedArray } from "../../kernel/kernel.ts";
import type { Ptr } from "../../kernel/pointers.ts";
import { type FeatureLink, MAX_LINKS } from "../../table/links.ts";
import type { RowCodec } from "../../table/row-codec.ts";
import type { RecourseKernel } from "./kernel/problem.ts";

/** A bundle's and a request's. */
const CAPACITY = 2 * MAX_LINKS;

/** A feature must end between two values. */
export type Bound = readonly [feature: number, least: number, most: number];

/** The links on the kernel's instance. assembly/recourse/problem/links says what they mean. */
export class Links {
  readonly ptr: Ptr<"Links">;
  readonly #kernel: Kernel;
  readonly #codec: RowCodec;
  readonly #row: SharedArray<"f64">;

  constructor(problem: RecourseKernel, codec: RowCodec) {
    const { kernel } = problem.model;
    const levelCounts = codec.features.map((feature) =>
      feature.type === "category" ? feature.categories.length : Infinity,
    );
    this.ptr = kernel.call.createLinks(problem.ptr, kernel.copyDoubles(levelCounts), CAPACITY);
    this.#kernel = kernel;
    this.#codec = codec;
    this.#row = kernel.allocate("f64", levelCounts.length);
  }

  /** Writes checked links in place of any earlier ones. They stay when the instance changes. */
  write(links: readonly FeatureLink[]): void {
    const { call } = this.#kernel;
    call.clearLinks(this.ptr);
    for (const { feature, atMost, raises, by = 1 } of links) {
      const [first, second] = [feature, atMost ?? raises ?? feature].map((name) =>
        this.#codec.indexOf(name, "links"),
      );
      call.addLink(this.ptr, raises === undefined ? LinkKind.AtMost : LinkKind.Raises, first, second, by);
    }
  }

  anyBinds(): boolean {
    return this.#kernel.call.anyLinkBinds(this.ptr) === 1;
  }

  areKeptBy(row: Float64Array): boolean {
    return this.#kernel.call.keepsLinks(this.ptr, this.#lend(row)) === 1;
  }

  /** The parts to search in place of a row that breaks a link, the likeliest first; none if it keeps them all. */
  split(row: Float64Array): Bound[][] {
    return this.#readParts(this.#kernel.call.splitAtBrokenLink(this.ptr, this.#lend(row)));
  }

  /** Bounds around a plan, within which no link can break. */
  boundsAround(row: Float64Array): Bound[] {
    return this.#readParts(this.#kernel.call.confineToLinks(this.ptr, this.#lend(row))).flat();
  }

  #lend(row: Float64Array): Ptr<"f64"> {
    this.#row.view.set(row);
    return this.#row.ptr;
  }

  #readParts(boundCount: number): Bound[][] {
    const parts: Bound[][] = [];
    if (boundCount === 0) return parts;
    const kernel = this.#kernel;
    const { view } = kernel.share("f64", kernel.call.linkBounds(this.ptr), boundCount * BoundField.Size);
    for (let at = 0; at < view.length; at += BoundField.Size) {
      const part = view[at + BoundField.Part];
      parts[part] ??= [];
      parts[part].push([
        view[at + BoundField.Feature],
        view[at + BoundField.Least],
        view[at + BoundField.Most],
      ]);
    }
    return parts;
  }
}
