// A value is stored as a JSON section, such as `forest`, and a section for each of its arrays, such as `forest.nodes`.
import type * as z from "zod";
import { damaged, jsonSection, parseSection, type Sections } from "./container.ts";

type ArrayType = typeof Int32Array | typeof Float64Array;
type ArraysOf<Types> = {
  [Name in keyof Types]: Types[Name] extends typeof Int32Array ? Int32Array : Float64Array;
};

export interface Layout<Value> {
  write(sections: Sections, value: Value): void;
  /** Checks the types of what it reads, but not how its numbers agree. */
  read(sections: Sections): Value;
  isIn(sections: Sections): boolean;
}

export function defineSections<Facts extends object, Types extends Record<string, ArrayType>>(
  name: string,
  facts: z.ZodType<Facts>,
  arrays: Types,
): Layout<Facts & ArraysOf<Types>> {
  return {
    isIn: (sections) => sections.has(name),
    write(sections, value) {
      sections.set(name, jsonSection(facts.parse(value)));
      for (const key of Object.keys(arrays)) sections.set(`${name}.${key}`, (value as ArraysOf<Types>)[key]);
    },
    read(sections) {
      const found = Object.entries(arrays).map(([key, type]) => {
        const section = sections.get(`${name}.${key}`);
        if (!(section instanceof type))
          throw damaged(`its ${name}.${key} section is absent or of the wrong type`);
        return [key, section];
      });
      return { ...parseSection(sections.get(name), facts, name), ...Object.fromEntries(found) };
    },
  };
}
