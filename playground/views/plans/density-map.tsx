// The applicant and the plans, placed by the first two numbers of their codes over the density of the table's.
import type { VNode } from "preact";
import type { AutoencoderReport } from "../../../src/capabilities/autoencoder/part.ts";
import type { EncodeAnswer, EncodeRequest, RecourseAnswer, RecourseRequest } from "../../../src/index.ts";
import { at, scaleOver } from "../../components/chart.tsx";
import { Figures } from "../../components/figures.tsx";
import { valuesOf } from "../../features.ts";
import { percent } from "../../format.ts";
import type { Model } from "../../service/model.ts";
import { useAnswer } from "../../service/use-task.ts";

type Grid = NonNullable<AutoencoderReport["map"]>;

interface Props {
  model: Model;
  request: RecourseRequest;
  answer: RecourseAnswer;
}

export function DensityMap(props: Props): VNode | null {
  const { judgesPlans, map } = props.model.description.autoencoder ?? {};
  return judgesPlans && map ? <Places {...props} grid={map} /> : null;
}

function Places({ model, request, answer, grid }: Props & { grid: Grid }): VNode {
  const own = [...valuesOf(request.instance)];
  const edits = answer.counterfactuals.map(({ changes }) => changes.map(({ feature, to }) => [feature, to]));
  const rows = [[], ...edits].map((edit) => Object.fromEntries([...own, ...edit]));
  const { value, problem, isFresh } = useAnswer<EncodeRequest, EncodeAnswer>(model, "encode", { rows }, 0);
  const { codes = [], typicality = [] } = (isFresh && value?.answer) || {};
  const [across, up] = [scaleOver(grid.x), scaleOver(grid.y)];
  const places = codes.map(([x, y]) => ({ x: across(x), y: 100 - up(y) }));
  return (
    <section class="card sheet">
      <h3>Among the people in the data</h3>
      <div class="atlas" aria-busy={!isFresh}>
        <div class="map" role="img" aria-label="The applicant and the plans over the density of the data">
          <Density cells={grid.density} />
          <svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
            {places.slice(1).map(({ x, y }, plan) => (
              <path key={plan} d={`M${places[0].x},${places[0].y}L${x},${y}`} />
            ))}
          </svg>
          {places.map(({ x, y }, rank) => (
            <span key={rank} class={rank ? "dot after" : "dot before"} style={{ ...at(x), top: `${y}%` }}>
              {rank || undefined}
            </span>
          ))}
        </div>
        <div>
          <Figures
            columns={["Who", "As typical as"]}
            rows={typicality.map((share, rank) => [rank ? `Plan ${rank}` : "The applicant", percent(share)])}
          />
          <p class="muted">
            {problem?.message ??
              "People who are alike lie close together, and the shading is where they crowd. The map has two dimensions; typicality takes in every feature."}
          </p>
        </div>
      </div>
    </section>
  );
}

function Density({ cells }: { cells: Grid["density"] }): VNode {
  const { length } = cells;
  return (
    <svg class="density" viewBox={`0 0 ${length} ${length}`} preserveAspectRatio="none" aria-hidden="true">
      {cells.map((line, y) =>
        line.map(
          (mass, x) =>
            mass > 0 && <rect key={x} x={x} y={length - 1 - y} width={1} height={1} opacity={mass} />,
        ),
      )}
    </svg>
  );
}
