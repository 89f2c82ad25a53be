import { quote } from "../core/errors.ts";
import { Form, type Reading, readCell } from "./numeral.ts";
import { detach, NumberList, type Shelf, TextList } from "./packed-list.ts";

/** Text to be read, or a number that its file format has already read. */
export type Cell = string | number;

/** How many distinct cells a column keeps a dictionary of, and how many a whole table does. */
const DICTIONARY_SIZE = 1024;
const TABLE_DICTIONARY_SIZE = 500_000;

/** The code of a cell outside the dictionary that is kept as text. Any other has minus its form. */
const LOOSE_TEXT = -Form.Text;

/**
 * A column's cells, with no decision yet on whether they are numbers or categories: that depends on the model.
 * The first distinct cells keep their spelling in a dictionary. Past that, a numeral is kept as its amount.
 */
export class Column {
  readonly name: string;
  readonly #capacity: number;
  readonly #dictionary = new Map<string, number>();
  readonly #entries: (Reading & { text: string })[] = [];
  readonly #codes: NumberList;
  /** For a cell outside the dictionary, its amount or its index in `#looseTexts`. */
  readonly #loose: NumberList;
  readonly #looseTexts: TextList;
  readonly #firstRows: (number | undefined)[] = [];

  /** `width` is the number of columns in its table. */
  constructor(name: string, width = 1, shelf?: Shelf) {
    this.name = name;
    [this.#codes, this.#loose, this.#looseTexts] = [
      new NumberList(shelf),
      new NumberList(shelf),
      new TextList(shelf),
    ];
    this.#capacity = Math.min(DICTIONARY_SIZE, TABLE_DICTIONARY_SIZE / width);
  }

  get length(): number {
    return this.#codes.length;
  }

  push(cell: Cell): void {
    if (typeof cell === "number") {
      if (Number.isFinite(cell)) this.#store(-Form.Plain, cell, Form.Plain);
      else this.push(String(cell));
      return;
    }
    const code = this.#dictionary.get(cell);
    if (code === undefined) this.#pushNew(cell);
    else this.#store(code, 0, this.#entries[code].form);
  }

  /** The first row whose cell has this form. */
  firstRow(form: Form): number | undefined {
    return this.#firstRows[form];
  }

  form(row: number): Form {
    const code = this.#codes.get(row);
    if (code >= 0) return this.#entries[code].form;
    return code === LOOSE_TEXT ? readCell(this.text(row)).form : -code;
  }

  /** The cell as a number with any doubtful mark taken as decimal, or NaN. */
  amount(row: number): number {
    const code = this.#codes.get(row);
    if (code >= 0) return this.#entries[code].amount;
    return code === LOOSE_TEXT ? readCell(this.text(row)).amount : this.#loose.get(row);
  }

  /** The cell without its padding. */
  text(row: number): string {
    const code = this.#codes.get(row);
    if (code >= 0) return this.#entries[code].text;
    const loose = this.#loose.get(row);
    if (code === LOOSE_TEXT) return this.#looseTexts.get(loose);
    if (code === -Form.DoubtfulPoint) return loose.toFixed(3);
    return code === -Form.DoubtfulComma ? loose.toFixed(3).replace(".", ",") : String(loose);
  }

  /** The distinct cells in order of appearance, each with the first row that has it. */
  distinct(): Map<string, number> {
    const rows = new Map<string, number>();
    for (let row = 0; row < this.length; row++) {
      const text = this.text(row);
      if (!rows.has(text)) rows.set(text, row);
    }
    return rows;
  }

  #pushNew(cell: string): void {
    const text = unwrap(cell.trim());
    const { form, amount } = readCell(text);
    if (this.#entries.length < this.#capacity || form === Form.Missing) {
      this.#dictionary.set(detach(cell), this.#entries.length);
      this.#store(this.#entries.push({ text: detach(text), form, amount }) - 1, 0, form);
    } else if (form === Form.Text || isIdentifier(text, form, amount)) {
      this.#store(LOOSE_TEXT, this.#looseTexts.push(text), form);
    } else {
      this.#store(-form, amount, form);
    }
  }

  #store(code: number, loose: number, form: Form): void {
    this.#firstRows[form] ??= this.length;
    this.#codes.push(code);
    this.#loose.push(loose);
  }
}

/** The cell for a value from a format that has types. */
export function toCell(value: unknown): Cell {
  if (typeof value === "string" || typeof value === "number") return value;
  // An id or a hash may have more digits than a double keeps.
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (value instanceof Date) return value.toJSON()?.replace("T00:00:00.000Z", "") ?? "";
  return value === null || value === undefined ? "" : quote(value);
}

/** Whether a numeral's amount would not give its spelling back, as with 007, 12E3 or twenty digits. */
function isIdentifier(text: string, form: Form, amount: number): boolean {
  return form === Form.Plain && String(amount) !== text;
}

/** Exports write ="007" to keep a spreadsheet from dropping the zeros. */
function unwrap(text: string): string {
  return text.startsWith('="') && text.endsWith('"') ? text.slice(2, -1) : text;
}
