export { type AppOptions, createApp } from "./app.ts";
export type { LogEntry } from "./log.ts";
