// The level of a confidence limit. Requests may also call it `confidence`.

export interface Levelled {
  level?: number;
  confidence?: number;
}

export function levelOf({ level, confidence }: Levelled = {}): number | undefined {
  return level ?? confidence;
}
