import { outcomeView } from "./outcome/view.tsx";
import { plansView } from "./plans/view.tsx";
import { populationView } from "./population/view.tsx";
import type { View } from "./view.ts";

/** In the order of the tabs. A model opens on the first that it can serve. */
export const VIEWS: readonly View[] = [plansView, populationView, outcomeView];

/** The last tab, which needs no model and no token. */
export const REFERENCE = { id: "api", title: "API" };
