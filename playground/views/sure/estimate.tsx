import type { VNode } from "preact";
import type { UncertaintyAnswer } from "../../../src/index.ts";
import { at, between, scaleOver } from "../../components/chart.tsx";
import { Headline } from "../../components/headline.tsx";
import { Verdict } from "../../components/verdict.tsx";
import { apart, exact, fromTo, intervalWords, percent } from "../../format.ts";

export function isMean(answer: UncertaintyAnswer): boolean {
  return answer.class === undefined && answer.atMost === undefined;
}

/** What is estimated, as the title of an axis. */
export function titleOf(answer: UncertaintyAnswer): string {
  return isMean(answer) ? "Mean value" : `Probability of ${eventOf(answer)}`;
}

function eventOf(answer: UncertaintyAnswer): string {
  return answer.class ?? `at most ${exact(answer.atMost ?? null)}`;
}

/** The estimate in its interval. With two classes, it says whether the decision could go the other way. */
export function Estimate({ answer, isBinary }: { answer: UncertaintyAnswer; isBinary: boolean }): VNode {
  const { estimate, interval, predictionInterval, level } = answer;
  const format = apart(isMean(answer) ? "value" : "share", interval[0], [interval[1]]);
  const scale = isMean(answer)
    ? scaleOver([...interval, ...(predictionInterval ?? [])], 0.1)
    : scaleOver([0, 1]);
  const [low, high] = interval;
  return (
    <div class="card hero">
      <Headline
        lead={
          <>
            The{" "}
            {isMean(answer) ? (
              "mean"
            ) : (
              <>
                chance of <bdi>{eventOf(answer)}</bdi>
              </>
            )}{" "}
            is <bdi class="before">{format(estimate)}</bdi>.
          </>
        }
      >
        It could be <bdi>{fromTo(interval, format)}</bdi>.
      </Headline>
      <figure class="gauge">
        <figcaption>
          <span>{titleOf(answer)}</span>
          <span class="key band">{percent(level)} interval</span>
          {predictionInterval && <span class="key band outer">One new value</span>}
        </figcaption>
        <div class="pins">
          <span class="pin" style={at(scale(estimate))}>
            Estimate <b class="before">{format(estimate)}</b>
          </span>
        </div>
        <div class="track">
          {predictionInterval && (
            <span class="zone" style={between(scale(predictionInterval[0]), scale(predictionInterval[1]))} />
          )}
          <span class="fill" style={between(scale(low), scale(high))} />
          {isBinary && <span class="threshold" style={at(50)} />}
          <span class="dot before" style={at(scale(estimate))} />
        </div>
        <div class="pins">
          {isBinary && (
            <span class="pin" style={at(50)}>
              Threshold 50%
            </span>
          )}
        </div>
      </figure>
      <Trust answer={answer} isBinary={isBinary} />
    </div>
  );
}

function Trust({ answer, isBinary }: { answer: UncertaintyAnswer; isBinary: boolean }): VNode {
  const { interval, predictionInterval, level, unseen } = answer;
  if (unseen) {
    return (
      <Verdict tone="doubt" title="Less sure than it looks.">
        No row of the table was like this one in {unseen.join(", ")}, and the interval leaves that out.
      </Verdict>
    );
  }
  if (predictionInterval) {
    return (
      <Verdict tone="note" title="One value varies more than the mean.">
        There is a {percent(level)} chance that it lies from {intervalWords(predictionInterval)}.
      </Verdict>
    );
  }
  if (!isBinary) {
    return (
      <Verdict tone="note" title={`A ${percent(level)} interval.`}>
        It allows for the table's size, and assumes that the model has the right form.
      </Verdict>
    );
  }
  return interval[0] <= 0.5 && 0.5 <= interval[1] ? (
    <Verdict tone="doubt" title="Too close to call.">
      The interval holds the threshold, so a refit could decide the other way.
    </Verdict>
  ) : (
    <Verdict tone="note" title="The decision is firm.">
      The whole interval is on one side of the threshold.
    </Verdict>
  );
}
