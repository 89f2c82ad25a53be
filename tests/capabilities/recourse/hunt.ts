// Going through seeded worlds and their requests.
import { meets } from "./enumeration.ts";

/** Gives a function that calls back with each seeded request that is not met already. */
export function huntIn(createWorld, { worlds, requests }) {
  return async (firstSeed, check) => {
    for (let seed = firstSeed; seed < firstSeed + worlds; seed++) {
      const world = await createWorld(seed);
      for (let i = 0; i < requests; i++) {
        const request = world.drawRequest();
        if (meets(world.predict(request.instance), request.target)) continue;
        check(world, request, `seed ${seed}: ${JSON.stringify(request)}`);
      }
    }
  };
}
