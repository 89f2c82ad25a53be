import type { VNode } from "preact";
import { Choice } from "../../components/choice.tsx";
import { useKept } from "../../kept.ts";
import { offers } from "../../service/model.ts";
import type { View, ViewProps } from "../view.ts";
import { OneColumn } from "./column.tsx";
import { TwoTables } from "./tables.tsx";

export const distributionView: View = {
  id: "distribution",
  title: "Distribution",
  // Two tables can be compared whatever the bundle holds.
  operation: "describe",
  question: "How is a column distributed, and how far has a table drifted from another?",
  needs: "a bundle",
  Component: Distribution,
};

function Distribution({ model }: ViewProps): VNode {
  const [isColumn, setColumn] = useKept(`distribution ${model.key}`, true);
  if (!offers(model, "distribution")) return <TwoTables model={model} />;
  const choice = (
    <Choice
      label="Question"
      value={isColumn}
      options={[
        [true, "One column"],
        [false, "Two tables"],
      ]}
      onChange={setColumn}
    />
  );
  return isColumn ? (
    <OneColumn model={model}>{choice}</OneColumn>
  ) : (
    <TwoTables model={model}>{choice}</TwoTables>
  );
}
