import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { load } from "../../src/index.ts";
import { like, pathOf, recordsOf } from "./releases.ts";

describe.each(recordsOf("answers"))("a bundle of %s", (version, answers) => {
  test.each(answers)(
    "$bundle answers $operation as it did",
    async ({ bundle, operation, request, answer }) => {
      const explainer = await load(readFileSync(pathOf(version, `${bundle}.bin`)));
      expect(explainer[operation](request)).toMatchObject(like(answer));
    },
  );
});
