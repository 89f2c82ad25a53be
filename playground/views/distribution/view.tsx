import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Estimated } from "../../../src/capabilities/uncertainty/answer.ts";
import type { DistributionAnswer, DistributionRequest, Feature } from "../../../src/index.ts";
import { Curve } from "../../components/curve.tsx";
import { DoubtSplit } from "../../components/doubt-split.tsx";
import { Figures } from "../../components/figures.tsx";
import { Headline } from "../../components/headline.tsx";
import { LevelClause, OPENING_LEVEL } from "../../components/level.tsx";
import { Results } from "../../components/results.tsx";
import { valuesAlong } from "../../features.ts";
import { count, fromTo, percent, rounded } from "../../format.ts";
import { useAnswer } from "../../service/use-task.ts";
import type { View, ViewProps } from "../view.ts";

const CURVE_POINTS = 100;

export const distributionView: View = {
  id: "distribution",
  title: "Distribution",
  operation: "distribution",
  question: "How is a column distributed, and how sure is that?",
  needs: "a moment-martingale fit of one column",
  Component: Distribution,
};

function Distribution({ model }: ViewProps): VNode {
  const { features, distribution: { column = "", rows = 0 } = {} } = model.description;
  // A fit that was added to a model's bundle may be of a column that the model does not read.
  const feature = features.find(({ name, type }) => name === column && type !== "category");
  const [level, setLevel] = useState(OPENING_LEVEL);
  const task = useAnswer<DistributionRequest, DistributionAnswer>(model, "distribution", {
    level,
    atMost: feature && valuesAlong(feature, CURVE_POINTS).map(Number),
  });
  const toolbar = (
    <div class="toolbar">
      <h2>Estimates</h2>
      <LevelClause level={level} onChange={setLevel} />
    </div>
  );
  return (
    <div class="alone">
      <Results model={model} task={task} toolbar={toolbar}>
        {({ answer }) => (
          <>
            <Summary feature={feature} answer={answer} />
            <Statistics answer={answer} />
            <DoubtSplit answer={answer} measure="variance">
              From {count(rows, "row")}.
            </DoubtSplit>
          </>
        )}
      </Results>
    </div>
  );
}

function Summary({ feature, answer }: { feature?: Feature; answer: DistributionAnswer }): VNode {
  const { column, mean, shares, level } = answer;
  return (
    <div class="card hero">
      <Headline
        lead={
          <>
            The mean of <bdi>{column}</bdi> is <bdi class="before">{rounded(mean.estimate)}</bdi>.
          </>
        }
      >
        It could be <bdi class="after">{fromTo(mean.interval, rounded)}</bdi>.
      </Headline>
      {feature && (
        <Curve
          feature={feature}
          title="Share of values that are no greater"
          isShare
          points={shares.map(({ atMost, estimate, interval }) => ({ at: atMost, value: estimate, interval }))}
          legend={[
            ["after", "Estimate"],
            ["band", `${percent(level)} interval`],
          ]}
        />
      )}
    </div>
  );
}

function Statistics({ answer }: { answer: DistributionAnswer }): VNode {
  const statistics: [string, Estimated][] = [
    ["Mean", answer.mean],
    ["Standard deviation", answer.standardDeviation],
    ["Skewness", answer.skewness],
    ["Kurtosis", answer.kurtosis],
    ...answer.quantiles.map((own): [string, Estimated] => [`${percent(own.share)} quantile`, own]),
  ];
  return (
    <section class="card sheet">
      <h3>Moments and quantiles</h3>
      <Figures
        columns={["Statistic", "Estimate", `${percent(answer.level)} interval`]}
        rows={statistics.map(([name, { estimate, interval }]) => [
          name,
          rounded(estimate),
          fromTo(interval, rounded),
        ])}
      />
    </section>
  );
}
