import { distributionView } from "./distribution/view.tsx";
import { outcomeView } from "./outcome/view.tsx";
import { plansView } from "./plans/view.tsx";
import { populationView } from "./population/view.tsx";
import { sureView } from "./sure/view.tsx";
import { treeView } from "./tree/view.tsx";
import type { View } from "./view.ts";
import { whyView } from "./why/view.tsx";

/** In the order of the tabs. A model opens on the first that it can serve. */
export const VIEWS: readonly View[] = [
  plansView,
  whyView,
  sureView,
  treeView,
  populationView,
  outcomeView,
  distributionView,
];

/** The last tab, which needs no model and no token. */
export const REFERENCE = { id: "api", title: "API" };
