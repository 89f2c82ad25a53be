import type { VNode } from "preact";
import type { Target } from "../../../src/capabilities/recourse/request.ts";
import type { Prediction } from "../../../src/index.ts";
import { scaleOver } from "../../components/chart.tsx";
import { type Dial, Gauge } from "../../components/gauge.tsx";
import { type Format, percent, spanWords } from "../../format.ts";
import type { Model } from "../../service/model.ts";
import { scoreFormat } from "./standing.ts";

interface Props {
  model: Model;
  target: Target;
  now: Prediction;
  planned?: Prediction;
  isSuccess: boolean;
}

/** One number of a prediction, and where it must lie. */
interface Reading extends Dial {
  read(prediction: Prediction): number;
}

/** The score against the target, as it is and after the cheapest plan. */
export function Score(props: Props): VNode {
  const { now, planned, isSuccess } = props;
  const { read, ...dial } = readingOf(props);
  return <Gauge {...dial} now={read(now)} after={planned && read(planned)} isSuccess={isSuccess} />;
}

/** Among three or more classes, no one probability is enough to win. What must pass a threshold then is the lead. */
function readingOf(props: Props): Reading {
  const { target, now, planned } = props;
  const { probabilities } = now;
  const format = scoreFormat(target, now, planned ? [planned] : []);
  if (!probabilities) return valueReading(props, format);
  const isRace = target.minProbability === undefined && Object.keys(probabilities).length > 2;
  return isRace ? leadReading(props) : probabilityReading(target, format);
}

function probabilityReading({ class: wanted, minProbability = 0.5 }: Target, format: Format): Reading {
  return {
    title: `Probability of ${wanted}`,
    scale: scaleOver([0, 1]),
    read: ({ probabilities }) => probabilities?.[String(wanted)] ?? 0,
    format,
    zone: { low: minProbability, high: null, label: `Threshold ${format(minProbability)}` },
  };
}

function leadReading({ target }: Props): Reading {
  const wanted = String(target.class);
  const read = ({ probabilities = {} }: Prediction): number => {
    const others = Object.entries(probabilities).filter(([name]) => name !== wanted);
    return probabilities[wanted] - Math.max(...others.map(([, probability]) => probability));
  };
  return {
    title: `Lead of ${wanted} over the likeliest other class`,
    scale: scaleOver([-1, 1]),
    read,
    format: (lead) => `${lead < 0 ? "−" : "+"}${percent(Math.abs(lead))}`,
    zone: { low: 0, high: null, label: "Threshold: a tie" },
  };
}

function valueReading(
  { model, target: { ranges: [range] = [] }, now, planned }: Props,
  format: Format,
): Reading {
  const predictions = [now, planned, ...model.people.map(({ prediction }) => prediction)];
  const values = [...predictions.map((prediction) => prediction?.value), ...(range ?? [])];
  return {
    title: "Predicted value",
    scale: scaleOver(
      values.flatMap((value) => value ?? []),
      0.15,
    ),
    read: ({ value = 0 }) => value,
    format,
    zone: range && { low: range[0], high: range[1], label: `Target ${spanWords(...range)}` },
  };
}
