import type { VNode } from "preact";

const PATHS = {
  locked: "M5.5 9h9a1 1 0 0 1 1 1v6a1 1 0 0 1-1 1h-9a1 1 0 0 1-1-1v-6a1 1 0 0 1 1-1ZM7 9V6.5a3 3 0 0 1 6 0V9",
  unlocked:
    "M5.5 9h9a1 1 0 0 1 1 1v6a1 1 0 0 1-1 1h-9a1 1 0 0 1-1-1v-6a1 1 0 0 1 1-1ZM7 9V5.5a3 3 0 0 1 5.8-1",
  key: "M9.5 10.5 16 4m-2.2 2.2L16 8.4M10.5 13a3.5 3.5 0 1 1-7 0 3.5 3.5 0 0 1 7 0Z",
  check: "m4.5 10.5 3.5 3.5 7.5-8",
  cross: "m5.5 5.5 9 9m0-9-9 9",
  alert: "M10 4.5v7m0 3.5v.01",
  undo: "M7.5 4 4 7.5 7.5 11M4 7.5h8a4.25 4.25 0 0 1 0 8.5H9",
  next: "m8 5 5 5-5 5",
  down: "m5 8 5 5 5-5",
  arrow: "M4 10h12m-4.5-4.5L16 10l-4.5 4.5",
  copy: "M8 7h7a1 1 0 0 1 1 1v8a1 1 0 0 1-1 1H8a1 1 0 0 1-1-1V8a1 1 0 0 1 1-1ZM4 13V5a1.5 1.5 0 0 1 1.5-1.5H12",
  save: "M10 3v9.5M6 9l4 4 4-4M4 16.5h12",
  info: "M10 9v6m0-9.5v.01",
  restart: "M4.3 8A6 6 0 1 1 4 11M4 4v4h4",
  shield: "M10 2.5 4 5v5c0 3.5 2.5 6 6 7.5 3.5-1.5 6-4 6-7.5V5ZM7.5 10l2 2 3.2-4",
  fork: "M3 14h14M3 14c7 0 5-8 13-8m-2.5-2.5L16 6l-2.5 2.5",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class="icon" viewBox="0 0 20 20" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
