// The service speaks to programs, of fields, flags and bytes. The page speaks of what is on it.

/** The label of each field of a request that the page has a control for. */
export const LABELS = {
  "target.minProbability": "Least probability",
  "target.ranges": "Target",
  "target.class": "Class",
  "target.rate": "Share approved",
  "target.cutoff": "Approved from",
  "target.shift": "Shift by",
  maxRows: "People",
  maxChanges: "Features each",
  robustness: "Survive retraining",
  minRefitShare: "Hold in refits",
  minTypicality: "Be typical",
  atMost: "Chance of at most",
  removal: "The removed become",
};

export type Labelled = keyof typeof LABELS;

const ELSEWHERE = "Use fewer rows, or give the file to the elsewise command with --rows.";
export const TOO_LARGE = `The table is more than the service takes in one request. ${ELSEWHERE}`;

const BY_CODE = new Map([
  ["body-too-large", TOO_LARGE],
  ["batch-too-large", TOO_LARGE],
  ["not-configured", `A table this large is work for a pool, and this service has none. ${ELSEWHERE}`],
]);

export function inPageWords(detail: string, field: string, code = ""): string {
  const [, label] = Object.entries(LABELS).find(([path]) => `${field}.`.startsWith(`${path}.`)) ?? [];
  const named = label ? detail.replaceAll(field, `“${label}”`) : detail;
  return (
    BY_CODE.get(code) ??
    named
      .replace("a finite number or null", "a number, or empty")
      .replace(/Give null if it is missing.*/, "Empty the box if it is missing.")
  );
}

/** Why a request was refused for its token, from the route and the service's own account. */
export function reasonForToken(path: string, detail: string, isForAdmin: boolean): string {
  if (isForAdmin)
    return "This answer could be a real person's row, and the bundle's maker has not made those public.";
  if (path.includes("/v1/jobs") || /\bpool\b/.test(detail))
    return "This is heavy work, so it goes to the pool, which works only for those with a token.";
  if (/\bstored\b/.test(detail))
    return "This model was pushed to the service, and is shown only to those with a token.";
  return "This service answers only those with a token.";
}
