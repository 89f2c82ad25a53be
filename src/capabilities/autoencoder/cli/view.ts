import type { Description } from "../../../engine/describe.ts";
import { count, percent, rounded, table, value } from "../../../terminal/format.ts";
import { printable } from "../../../terminal/terminal.ts";
import type { View } from "../../../terminal/view.ts";
import type { DecodeAnswer, EncodeAnswer } from "../answer.ts";
import type { autoencoderPart } from "../part.ts";

type Described = Description<typeof autoencoderPart>;

export const encodeView: View<EncodeAnswer> = {
  show: ({ codes, typicality }) => {
    if (codes.length === 0) return "There are no rows.\n";
    const rows = codes.map((code, i) => [String(i + 1), ...code.map(rounded), percent(typicality[i])]);
    return table(rows, ["Row", ...codeNames(codes[0].length), "Typicality"], 0);
  },
  rows: {
    features: ({ autoencoder }: Described) => autoencoder?.features,
    fields: (row) => ({ rows: [row] }),
    lines: ({ codes, typicality }) => [
      `${codes[0].map(rounded).join(", ")}; typicality ${percent(typicality[0])}`,
    ],
    sheet: ({ autoencoder }: Described) => ({
      header: [...codeNames(autoencoder?.dimensions), "typicality"],
      records: ({ codes, typicality }) => [[...codes[0], typicality[0]]],
    }),
  },
};

/** With a table, it reads the columns that `encode` writes. */
export const decodeView: View<DecodeAnswer> = {
  show: ({ rows }) => {
    if (rows.length === 0) return "There are no codes.\n";
    const lines = Object.keys(rows[0]).map((name) => [
      printable(name),
      ...rows.map((row) => value(row[name])),
    ]);
    return table(lines, ["Feature", ...rows.map((_, i) => `Row ${i + 1}`)]);
  },
  rows: {
    features: ({ autoencoder }: Described) =>
      codeNames(autoencoder?.dimensions).map((name) => ({ name, type: "number" })),
    fields: (row) => ({ codes: [Object.values(row)] }),
    lines: ({ rows }) => [
      Object.entries(rows[0])
        .map(([name, cell]) => `${printable(name)} ${value(cell)}`)
        .join(", "),
    ],
    sheet: ({ autoencoder }: Described) => {
      const header = autoencoder?.features.map(({ name }) => name) ?? [];
      return { header, records: ({ rows }) => [header.map((name) => rows[0][name])] };
    },
  },
};

/** An autoencoder's lines among the facts of a description. */
export function autoencoderFacts({ autoencoder: report }: Described): string[][] {
  if (!report) return [];
  const { features, dimensions, trees, source, rows, accuracies } = report;
  const shape = `${count(features.length, "feature")} in ${count(dimensions, "dimension")}, from ${count(rows, "row")}`;
  const rounds = accuracies.length > 0 ? `; right by round ${accuracies.map(percent).join(", ")}` : "";
  return [
    ["Autoencoder", shape],
    ["Its trees", `${trees.toLocaleString("en")} of ${printable(source)}${rounds}`],
  ];
}

function codeNames(dimensions = 0): string[] {
  return Array.from({ length: dimensions }, (_, k) => `code${k + 1}`);
}
