/** The playground's files, which scripts/build-playground.ts writes into one module. */
declare module "#playground-assets" {
  /** A name holds a hash of its text. */
  const assets: Record<"script" | "thread" | "style" | "icon", { name: string; type: string; text: string }>;
  export default assets;
}
