import type { Bucket } from "./models/r2-store.ts";

/** What the app reads from its Worker's environment. docs/deploy.md describes each. */
export interface Bindings {
  ELSEWISE_API_TOKEN?: string;
  ELSEWISE_ADMIN_TOKEN?: string;
  ELSEWISE_CORS_ORIGINS?: string;
  ELSEWISE_POOL_URL?: string;
  ELSEWISE_POOL_TOKEN?: string;
  ELSEWISE_MODELS?: Bucket;
  ELSEWISE_RATE_LIMIT?: { limit(options: { key: string }): Promise<{ success: boolean }> };
}

export interface AppEnv {
  Bindings: Bindings;
}
