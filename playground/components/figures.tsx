import type { ComponentChildren, VNode } from "preact";

interface Props {
  /** The first column is words, and the others are figures. */
  columns: readonly string[];
  rows: readonly (readonly ComponentChildren[])[];
}

export function Figures({ columns, rows }: Props): VNode {
  return (
    <table class="figures">
      <thead>
        <tr>
          {columns.map((title, place) => (
            <th key={place} scope="col">
              {title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((cells, row) => (
          <tr key={row}>
            {cells.map((cell, place) => (
              <td key={place}>{cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
