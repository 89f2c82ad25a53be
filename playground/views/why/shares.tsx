import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import type { ShapAnswer } from "../../../src/capabilities/attribution/answer.ts";
import type { AttributeRequest } from "../../../src/index.ts";
import { at, between, scaleOver } from "../../components/chart.tsx";
import { Headline, Says } from "../../components/headline.tsx";
import { Verdict } from "../../components/verdict.tsx";
import { valuesOf } from "../../features.ts";
import { count, exact, rounded, signed } from "../../format.ts";

const FIRST_STEPS = 9;

interface Props {
  request: AttributeRequest;
  answer: ShapAnswer;
}

/** SHAP values: the reasons in words, and the way from the base to the score. */
export function Shares({ request, answer, wanted }: Props & { wanted?: string }): VNode {
  const { prediction, reasons } = answer;
  const tone = prediction.class !== undefined && prediction.class === wanted ? "after" : "before";
  return (
    <>
      <div class="card hero">
        <Headline lead={<Says prediction={prediction} tone={tone} />}>
          {reasons.length > 0 ? (
            <>
              <bdi>{reasons[0].feature}</bdi> weighs most.
            </>
          ) : (
            "No feature counts for that."
          )}
        </Headline>
        <ol class="reasons">
          {reasons.map(({ feature, sentence }, place) => (
            <li key={feature}>
              <span class="rank">{place + 1}</span>
              <span>{sentence}</span>
            </li>
          ))}
        </ol>
        <Verdict tone="note" title="Exact SHAP values.">
          They describe the model, and not what causes what.
        </Verdict>
      </div>
      <Waterfall request={request} answer={answer} />
    </>
  );
}

function Waterfall({ request, answer: { class: scored, base, contributions } }: Props): VNode {
  const [isWhole, setWhole] = useState(false);
  const values = valuesOf(request.instance);
  const ranked = contributions.toSorted((a, b) => Math.abs(b.value) - Math.abs(a.value));
  const isLong = ranked.length > FIRST_STEPS + 1;
  const rest = isLong && !isWhole ? ranked.splice(FIRST_STEPS) : [];
  const steps = ranked.map(({ feature, value }): [ComponentChildren, number] => [
    <>
      <bdi>{feature}</bdi> <bdi class="muted">{exact(values.get(feature) ?? null)}</bdi>
    </>,
    value,
  ]);
  if (rest.length > 0)
    steps.push([count(rest.length, "other feature"), rest.reduce((sum, { value }) => sum + value, 0)]);

  const totals = [base];
  for (const [, value] of steps) totals.push(totals[totals.length - 1] + value);
  const scale = scaleOver(totals, 0.02);
  const end = (label: string, total: number): VNode => (
    <tr class="total">
      <th scope="row">{label}</th>
      <td class="lane">
        <span class="dot" style={at(scale(total))} />
      </td>
      <td>{rounded(total)}</td>
    </tr>
  );
  return (
    <section class="card sheet">
      <header>
        <h3>
          What makes up the raw score
          {scored !== undefined && (
            <>
              {" "}
              of <bdi>{scored}</bdi>
            </>
          )}
        </h3>
        <div>
          <span class="key before">Lowers it</span>
          <span class="key after">Raises it</span>
        </div>
      </header>
      <table class="waterfall">
        <tbody>
          {end(request.baseline ? "With middling values" : "On average", base)}
          {steps.map(([label, value], place) => (
            <tr key={place} class={value < 0 ? "before" : "after"}>
              <th scope="row">{label}</th>
              <td class="lane">
                <span class="stride" style={between(scale(totals[place]), scale(totals[place + 1]))} />
                <span class="joint" style={at(scale(totals[place]))} />
              </td>
              <td>{signed(value)}</td>
            </tr>
          ))}
          {end("This applicant", totals[steps.length])}
        </tbody>
      </table>
      {isLong && (
        <button type="button" class="button" onClick={() => setWhole(!isWhole)}>
          {isWhole ? "Show fewer" : `Show all ${contributions.length}`}
        </button>
      )}
    </section>
  );
}
