import type { html } from "hono/html";

/** What the `html` tag gives. It escapes every value put into it that is not markup itself. */
export type Markup = ReturnType<typeof html>;
