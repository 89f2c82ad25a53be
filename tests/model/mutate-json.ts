const NUMBERS = [0, 1, -1, 2, 0.5, 17, 64, 2 ** 31, -(2 ** 31), 1e-320, 1e39, 1e308, -1e308];
const OTHERS = [null, true, "", "__proto__", "18446744073709551615", [], {}, [[]]];

/** Changes, drops or repeats one value of a parsed document, in place. A walk from the top finds it. */
export function mutateJson(document, sampler) {
  let parent = document;
  let key = sampler.pick(Object.keys(parent));
  while (
    Object.keys(Object(parent[key])).length > 0 &&
    typeof parent[key] === "object" &&
    sampler.chance(0.93)
  ) {
    parent = parent[key];
    key = sampler.pick(Object.keys(parent));
  }
  const value = parent[key];
  if (typeof value === "number" && sampler.chance(0.8))
    parent[key] = sampler.pick([...NUMBERS, value + 1, value - 1, -value]);
  else if (Array.isArray(parent) && sampler.chance(0.7))
    parent.splice(key, ...sampler.pick([[1], [0, value]]));
  else parent[key] = sampler.pick([...OTHERS, undefined, parent[sampler.pick(Object.keys(parent))]]);
}
