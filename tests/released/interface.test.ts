import { describe, expect, test } from "vitest";
import { interfaceOf, openCheckout } from "./interface.ts";
import { recordsOf } from "./releases.ts";

const today = await interfaceOf(await openCheckout("."));

describe.each(recordsOf("interface"))("the interface of %s", (_, released) => {
  test.each(Object.keys(released))("has lost none of its %s", (kind) => {
    const kept = new Set(today[kind]);
    expect(released[kind].length).toBeGreaterThan(0);
    expect(released[kind].filter((name) => !kept.has(name))).toEqual([]);
  });
});
