import type { VNode } from "preact";
import { at, between, type Scale } from "./chart.tsx";

/** Two labels that are nearer than this could overlap on a phone, and become one. */
const LEAST_GAP = 26;

export interface Dial {
  title: string;
  scale: Scale;
  format(score: number): string;
  /** Where the score should lie. Each end that is not open is a threshold. */
  zone?: { low: number | null; high: number | null; label: string };
}

interface Props extends Dial {
  now: number;
  after?: number;
  afterLabel?: string;
  /** Whether the last of the two is what was wanted, which its place alone does not tell. */
  isSuccess: boolean;
}

/** A score against its threshold, as it is and after some change. */
export function Gauge({ title, scale, format, zone, now, after, afterLabel, isSuccess }: Props): VNode {
  const [from, to] = [scale(now), scale(after ?? now)];
  const [low, high] = [scale(zone?.low ?? -Infinity), scale(zone?.high ?? Infinity)];
  const edges = [zone?.low, zone?.high].flatMap((edge) => edge ?? []).map(scale);
  const isMet = after === undefined && isSuccess;
  const tone = isSuccess ? "after" : "short";
  const first = (
    <>
      Now <b class={isMet ? "after" : "before"}>{format(now)}</b>
    </>
  );
  const second = after !== undefined && (
    <>
      {afterLabel ?? "After"} <b class={tone}>{format(after)}</b>
    </>
  );
  const isClose = Math.abs(to - from) < (afterLabel ? 2 : 1) * LEAST_GAP;
  return (
    <figure class="gauge">
      <figcaption>{title}</figcaption>
      <div class="pins">
        {isClose ? (
          <span class="pin" style={at((from + to) / 2)}>
            {to < from ? second : first} {to < from ? first : second}
          </span>
        ) : (
          [first, second].map((words, side) => (
            <span key={side} class="pin" style={at([from, to][side])}>
              {words}
            </span>
          ))
        )}
      </div>
      <div class="track">
        {zone && <span class="zone" style={between(low, high)} />}
        <span class={to < from ? "move falling" : "move"} style={between(from, to)} />
        {edges.map((edge, side) => (
          <span key={side} class="threshold" style={at(edge)} />
        ))}
        <span class="dot before" style={at(from)} />
        {(second || isMet) && <span class={`dot ${tone}`} style={at(to)} />}
      </div>
      <div class="pins">
        {edges.length > 0 && (
          <span class="pin" style={at((edges[0] + edges[edges.length - 1]) / 2)}>
            {zone?.label}
          </span>
        )}
      </div>
    </figure>
  );
}
