import { expect, test } from "vitest";
import { ElsewiseError, pack } from "../../../src/index.ts";
import { readModel } from "../../../src/model/formats/index.ts";
import { createSampler } from "../random-model.ts";
import { fixturesWith, readFixture } from "./fixtures.ts";

const data = readFixture("catboost/data.csv");

test.each(fixturesWith("model.cbm").filter((name) => !name.endsWith("unnamed")))(
  "%s packs to the bundle that its JSON does",
  async (fixture) => {
    expect(await pack({ model: readFixture(`${fixture}/model.cbm`), data })).toEqual(
      await pack({ model: readFixture(`${fixture}/model.json`), data }),
    );
  },
);

test.each(["combinations", "lossguide"])(
  "a damaged %s file is read or refused, and never crashes the reader",
  async (name) => {
    const [whole, sampler] = [readFixture(`catboost/1.2-${name}/model.cbm`), createSampler(1)];
    let refused = 0;
    for (let trial = 0; trial < 150; trial++) {
      const bytes = Buffer.from(whole);
      for (let k = 0; k < 4; k++)
        bytes[sampler.below(bytes.length)] = sampler.pick([0, 127, 255, sampler.below(256)]);
      await readModel(bytes).catch((error) => {
        expect(error).toBeInstanceOf(ElsewiseError);
        refused++;
      });
    }
    expect(refused).toBeGreaterThan(30);
  },
);
