import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { changeSheet } from "../../../src/capabilities/population/cli/change-sheet.ts";
import { reportPage } from "../../../src/capabilities/population/cli/report/page.ts";
import type { Result } from "../../../src/capabilities/population/cli/result.ts";
import type { PopulationAnswer, PopulationRequest } from "../../../src/index.ts";
import { EffortField, useEffort } from "../../components/effort.tsx";
import { Group, Panel } from "../../components/panel.tsx";
import { Lock } from "../../components/person-panel.tsx";
import { Results } from "../../components/results.tsx";
import { SearchSettings, type Setting, useChoices } from "../../components/settings.tsx";
import { OwnTableField } from "../../components/table-field.tsx";
import { isFixed, lockConstraints, ruleOf } from "../../features.ts";
import { count } from "../../format.ts";
import { useKept } from "../../kept.ts";
import { inOrder } from "../../service/model.ts";
import { orProblem, Problem } from "../../service/problem.ts";
import { useAnswer, useAsAnswered } from "../../service/use-task.ts";
import type { Download } from "../../tables/downloads.ts";
import { sampleRows } from "../../tables/own-table.ts";
import type { View, ViewProps } from "../view.ts";
import { AimFields, aimFields, openingAim } from "./aim.tsx";
import { ByFeature, ByPerson } from "./changes.tsx";
import { Overview } from "./overview.tsx";

/** A population takes long enough to be worth waiting for the typing to end. */
const PAUSE_MS = 250;

const NO_ROWS = new Problem(
  "This bundle publishes no sample rows. Paste or open a table of people to plan for.",
  "source",
);

type Search = Pick<PopulationRequest, "balance">;

/** A share is met outright, and only a shift is weighed against its cost. */
const SHIFT_SETTINGS: Setting<Search>[] = [
  [
    "balance",
    "Priority",
    [
      [undefined, "target and cost alike"],
      [1, "the target first"],
    ],
  ],
];

export const populationView: View = {
  id: "population",
  title: "Population",
  operation: "population",
  question: "What should change across many people?",
  needs: "a model that was packed with a table or a features file",
  Component: Population,
};

function Population({ model, subject }: ViewProps): VNode {
  const { table } = subject;
  const { description, key } = model;
  const { features, samples } = description;
  const rows = useMemo(() => table.rows ?? sampleRows(samples ?? []), [table.rows, samples]);
  const lists = useMemo(() => inOrder(features, rows.instances), [features, rows]);
  const [aim, setAim] = useKept(`aim ${key}`, openingAim(model));
  const search = useChoices<Search>(
    `population search ${key}`,
    aim.kind === "shift" ? SHIFT_SETTINGS : [],
    {},
  );
  const effort = useEffort(`population effort ${key}`, rows);

  const lack = table.problem ?? (lists.length === 0 ? NO_ROWS : undefined);
  const request =
    lack ??
    orProblem(() => ({
      ...aimFields(aim),
      constraints: lockConstraints(subject.locked),
      ...search.values,
      effort: effort.multiple,
      rows: lists,
    }));
  const task = useAnswer<PopulationRequest, PopulationAnswer>(model, "population", request, PAUSE_MS);
  const { labels, stem } = useAsAnswered(rows, task);
  const free = features.filter(({ name }) => !isFixed(ruleOf(description, name)));
  const size = !lack && <span class="muted">{count(lists.length, "row")}</span>;
  return (
    <div class="split">
      <Panel title="Population" lead={size} invitation="Edit the target and the rows">
        <Group title="Rows">
          <OwnTableField own={table} features={features} samples={samples} problem={task.problem} />
        </Group>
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
        <SearchSettings choices={search} problem={task.problem}>
          <EffortField effort={effort} task={task} />
        </SearchSettings>
      </Panel>
      {lack === NO_ROWS ? (
        <section class="card placeholder">
          <p>{NO_ROWS.message}</p>
        </section>
      ) : (
        <Results
          model={model}
          task={task}
          downloads={(exchange) => downloadsOf({ ...exchange, labels }, stem)}
        >
          {({ request: { target }, answer }) => (
            <>
              <Overview target={target} answer={answer} note={effort.note} />
              {answer.plans.length > 0 && <ByFeature answer={answer} />}
              {answer.plans.length > 0 && <ByPerson target={target} answer={answer} labels={labels} />}
            </>
          )}
        </Results>
      )}
    </div>
  );
}

function downloadsOf(result: Result, stem: string): Download[] {
  return [
    { label: "The changes, as CSV", file: `${stem}-changes.csv`, make: () => changeSheet(result) },
    { label: "The report, as HTML", file: `${stem}-report.html`, make: () => reportPage(result) },
  ];
}
