import type { ComponentChildren, VNode } from "preact";
import type { Estimated } from "../../../src/capabilities/uncertainty/answer.ts";
import type { DistributionAnswer, DistributionRequest, Feature } from "../../../src/index.ts";
import { Curve } from "../../components/curve.tsx";
import { DoubtSplit } from "../../components/doubt-split.tsx";
import { Figures } from "../../components/figures.tsx";
import { Headline } from "../../components/headline.tsx";
import { LevelClause, OPENING_LEVEL } from "../../components/level.tsx";
import { Results } from "../../components/results.tsx";
import { valuesAlong } from "../../features.ts";
import { count, intervalWords, percent, rounded } from "../../format.ts";
import { useKept } from "../../kept.ts";
import type { Model } from "../../service/model.ts";
import { useAnswer } from "../../service/use-task.ts";

const CURVE_POINTS = 100;

/** The column whose distribution the bundle holds. `children` lead its toolbar. */
export function OneColumn({ model, children }: { model: Model; children: ComponentChildren }): VNode {
  const { features, distribution: { column = "", rows = 0 } = {} } = model.description;
  // A fit that was added to a model's bundle may be of a column that the model does not read.
  const feature = features.find(({ name, type }) => name === column && type !== "category");
  const [level, setLevel] = useKept(`column level ${model.key}`, OPENING_LEVEL);
  const task = useAnswer<DistributionRequest, DistributionAnswer>(model, "distribution", {
    level,
    atMost: feature && valuesAlong(feature, CURVE_POINTS).map(Number),
  });
  const toolbar = (
    <div class="toolbar">
      {children}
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
        It could be <bdi>{intervalWords(mean.interval)}</bdi>.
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
          intervalWords(interval),
        ])}
      />
    </section>
  );
}
