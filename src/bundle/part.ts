import type * as z from "zod";
import type { Bundle } from "./bundle.ts";
import type { Layout } from "./sections.ts";

interface Declaration<Value, Shape extends z.ZodRawShape> {
  /** The property of a `Bundle` that holds it. */
  key: string;
  layout: Layout<Value>;
  /**
   * Throws unless every length and index agrees, since kernels index their arrays unchecked. This must hold even for a
   * file whose checksum was made to fit. The bundle holds the parts that are listed before this one.
   */
  check(value: Value, bundle: Bundle): void;
  /** The fields that it adds to the answer of `describe`. Each is absent from a bundle that lacks the part. */
  description: Shape;
  /** Whatever the fields' schemas do not name is dropped, so the value itself will often do. */
  describe(value: Value, bundle: Bundle): Fields<Shape>;
}

/** Something that a bundle may hold: how it is stored, checked and described. */
export interface Part<Value = unknown, Shape extends z.ZodRawShape = z.ZodRawShape>
  extends Declaration<Value, Shape> {
  of(bundle: Bundle): Value | undefined;
  /** For code that runs only once an operation's `refusal` has found the part there. */
  require(bundle: Bundle): Value;
  addTo(bundle: Bundle, value: Value): Bundle;
}

/** The fields of a description that these parts give. */
export type DescribedBy<Parts> = Intersection<
  Parts extends { description: infer Shape extends z.ZodRawShape } ? Fields<Shape> : never
>;

type Fields<Shape extends z.ZodRawShape> = { [Name in keyof Shape]?: z.output<Shape[Name]> };

/** The intersection of a union's members. */
export type Intersection<Union> = (Union extends unknown ? (member: Union) => void : never) extends (
  all: infer All,
) => void
  ? All
  : never;

export function definePart<Value, Shape extends z.ZodRawShape>(
  declaration: Declaration<Value, Shape>,
): Part<Value, Shape> {
  const { key } = declaration;
  const of = (bundle: Bundle): Value | undefined => Reflect.get(bundle, key);
  return {
    ...declaration,
    of,
    require(bundle) {
      const value = of(bundle);
      if (value === undefined) throw new Error(`A bundle was asked for its ${key}, and has none.`);
      return value;
    },
    addTo: (bundle, value) => ({ ...bundle, [key]: value }),
  };
}
