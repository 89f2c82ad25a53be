import type { VNode } from "preact";
import type { Prediction } from "../../../src/index.ts";
import type { Target } from "../../../src/recourse/request.ts";
import { at, between, type Scale, scaleOver } from "../../components/chart.tsx";
import { exact, percent, rounded } from "../../format.ts";
import type { Model } from "../../service/model.ts";

interface Props {
  model: Model;
  target: Target;
  now: Prediction;
  planned?: Prediction;
}

/** One number of a prediction, and where it must lie. */
interface Reading {
  title: string;
  scale: Scale;
  read(prediction: Prediction): number;
  format(score: number): string;
  zone?: { low: number | null; high: number | null; label: string };
}

/** The score against the threshold, as it is and after the cheapest plan. */
export function Gauge(props: Props): VNode {
  const { now, planned } = props;
  const { title, scale, read, format, zone } = readingOf(props);
  const [from, to] = [scale(read(now)), scale(read(planned ?? now))];
  const [low, high] = [scale(zone?.low ?? -Infinity), scale(zone?.high ?? Infinity)];
  const edges = [zone?.low, zone?.high].flatMap((edge) => edge ?? []).map(scale);
  const isMet = !planned && low <= from && from <= high;
  // Two labels that could overlap on a phone become one.
  const isClose = planned && Math.abs(to - from) < 26;
  return (
    <figure class="gauge">
      <figcaption>{title}</figcaption>
      <div class="pins">
        {isClose ? (
          <span class="pin" style={at((from + to) / 2)}>
            Now <b class="before">{format(read(now))}</b> After <b class="after">{format(read(planned))}</b>
          </span>
        ) : (
          <>
            <span class="pin" style={at(from)}>
              Now <b class={isMet ? "after" : "before"}>{format(read(now))}</b>
            </span>
            {planned && (
              <span class="pin" style={at(to)}>
                After <b class="after">{format(read(planned))}</b>
              </span>
            )}
          </>
        )}
      </div>
      <div class="track">
        {zone && <span class="zone" style={between(low, high)} />}
        <span class={to < from ? "move falling" : "move"} style={between(from, to)} />
        {edges.map((edge, side) => (
          <span key={side} class="threshold" style={at(edge)} />
        ))}
        <span class="dot before" style={at(from)} />
        {(planned || isMet) && <span class="dot after" style={at(to)} />}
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

/** Among three or more classes, no one probability is enough to win. What must pass a threshold then is the lead. */
function readingOf(props: Props): Reading {
  const { probabilities } = props.now;
  if (!probabilities) return valueReading(props);
  const isRace = props.target.minProbability === undefined && Object.keys(probabilities).length > 2;
  return isRace ? leadReading(String(props.target.class)) : probabilityReading(props.target);
}

function probabilityReading({ class: wanted, minProbability = 0.5 }: Target): Reading {
  return {
    title: `Probability of ${wanted}`,
    scale: scaleOver([0, 1]),
    read: ({ probabilities }) => probabilities?.[String(wanted)] ?? 0,
    format: percent,
    zone: { low: minProbability, high: null, label: `Threshold ${percent(minProbability)}` },
  };
}

function leadReading(wanted: string): Reading {
  return {
    title: `Lead of ${wanted} over the likeliest other class`,
    scale: scaleOver([-1, 1]),
    read({ probabilities = {} }) {
      const others = Object.entries(probabilities).filter(([name]) => name !== wanted);
      return probabilities[wanted] - Math.max(...others.map(([, probability]) => probability));
    },
    format: (lead) => `${lead < 0 ? "−" : "+"}${percent(Math.abs(lead))}`,
    zone: { low: 0, high: null, label: "Threshold: a tie" },
  };
}

function valueReading({ model, target: { ranges: [range] = [] }, now, planned }: Props): Reading {
  const predictions = [now, planned, ...model.people.map(({ prediction }) => prediction)];
  const values = [...predictions.map((prediction) => prediction?.value), ...(range ?? [])];
  return {
    title: "Predicted value",
    scale: scaleOver(
      values.flatMap((value) => value ?? []),
      0.15,
    ),
    read: ({ value = 0 }) => value,
    format: rounded,
    zone: range && { low: range[0], high: range[1], label: `Target ${spanWords(...range)}` },
  };
}

/** A range whose ends may be open. */
export function spanWords(low: number | null, high: number | null): string {
  if (low === null) return high === null ? "any value" : `${exact(high)} or less`;
  if (high === null) return `${exact(low)} or more`;
  return low === high ? `exactly ${exact(low)}` : `${exact(low)} to ${exact(high)}`;
}
