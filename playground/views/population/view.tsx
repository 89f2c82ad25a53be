import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { PopulationAnswer, PopulationRequest } from "../../../src/index.ts";
import { Group, Panel } from "../../components/panel.tsx";
import { Lock } from "../../components/person-panel.tsx";
import { Results } from "../../components/results.tsx";
import { isFixed, lockConstraints, ruleOf } from "../../features.ts";
import { count } from "../../format.ts";
import { Problem } from "../../service/problem.ts";
import { useAnswer } from "../../service/use-task.ts";
import type { View, ViewProps } from "../view.ts";
import { AimFields, openingAim, requestOf } from "./aim.tsx";
import { ByFeature, ByPerson } from "./changes.tsx";
import { Overview } from "./overview.tsx";
import { NO_ROWS, RowsFields, readRows, type Source } from "./rows.tsx";

/** A population takes long enough to be worth waiting for the typing to end. */
const PAUSE_MS = 250;

export const populationView: View = {
  id: "population",
  title: "Population",
  operation: "population",
  question: "What should change across many people?",
  needs: "a model that was packed with a table or a features file",
  Component: Population,
};

function Population({ model, subject }: ViewProps): VNode {
  const { description } = model;
  const [source, setSource] = useState<Source>("");
  const [aim, setAim] = useState(() => openingAim(model));
  const rows = useMemo(() => readRows(source, description), [source, description]);
  const request =
    rows instanceof Problem ? rows : requestOf(aim, rows.instances, lockConstraints(subject.locked));
  const task = useAnswer<PopulationRequest, PopulationAnswer>(model, "population", request, PAUSE_MS);
  const free = description.features.filter(({ name }) => !isFixed(ruleOf(description, name)));
  const size = !(rows instanceof Problem) && <span class="muted">{count(rows.instances.length, "row")}</span>;
  return (
    <div class="split">
      <Panel title="Population" lead={size} invitation="Edit the target and the rows">
        <AimFields aim={aim} classes={description.classes} problem={task.problem} onChange={setAim} />
        <Group title="May change, unless you lock it">
          <div class="locks">
            {free.map(({ name }) => (
              <Lock key={name} name={name} subject={subject}>
                {name}
              </Lock>
            ))}
          </div>
        </Group>
        <RowsFields
          source={source}
          rows={rows}
          description={description}
          problem={task.problem}
          onChange={setSource}
        />
      </Panel>
      {rows === NO_ROWS ? (
        <section class="card placeholder">
          <p>{NO_ROWS.message}</p>
        </section>
      ) : (
        <Results model={model} task={task}>
          {({ request, answer }) => (
            <>
              <Overview target={request.target} answer={answer} />
              {answer.plans.length > 0 && <ByFeature answer={answer} />}
              {answer.plans.length > 0 && <ByPerson target={request.target} answer={answer} />}
            </>
          )}
        </Results>
      )}
    </div>
  );
}
