// Recourse, in layers. Each imports only from those before it.
//
// 1. `target` and `robust` say what a row must achieve. They know the model, and no request's rules or search.
// 2. `problem` adds what may change and at what cost, and keeps the best plan. `program` solves convex programs.
// 3. `region`, `forest`, `local`, `linear` and `oblique` search a problem.
// 4. `ranges` proves how far the values of a plan may vary.
export * from "./forest/exports";
export * from "./linear/exports";
export * from "./local/exports";
export * from "./oblique/exports";
export * from "./problem/exports";
export * from "./ranges/exports";
export * from "./region/exports";
export * from "./robust/exports";
