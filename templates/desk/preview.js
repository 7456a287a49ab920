// One sheet as it was read: a list over each column to correct its meaning, and each problem beside
// its cell.
import { desk } from "./api.js";
import { h, select } from "./dom.js";
import { say } from "./words.js";

/**
 * @typedef {{severity: string, what: string} | null} Remark
 * @typedef {{index: number, letters: string, header: string, meaning: string,
 *   guessed: boolean}} Column
 * @typedef {{number: number, remark: Remark, cells: [string, Remark][]}} Row
 * @typedef {{sheet: string, holds: string, kinds: [string, string][], meanings: [string, string][],
 *   columns: Column[], rows: Row[], row_count: number}} Table
 */

/** @param {Table} table @param {(column: number, meaning: string) => unknown} correct */
export function preview({ meanings, columns, rows, row_count: count }, correct) {
  const disabled = desk.state.running;
  const header = (/** @type {Column} */ { index, letters, header: text, meaning, guessed }) =>
    h(
      "th",
      { scope: "col", class: guessed ? "warning" : meaning === "ignore" && "ignored" },
      h("span", { class: "muted" }, `${letters} `),
      h("bdi", {}, text),
      select(meanings, meaning, (chosen) => correct(index, chosen), {
        id: `column-${index}`,
        disabled,
        "aria-label": say("desk.column_holds", { name: letters }),
      }),
    );
  const cell = (/** @type {[string, Remark]} */ [text, remark], /** @type {number} */ at) =>
    h(
      "td",
      { class: remark?.severity ?? (columns[at].meaning === "ignore" && "ignored") },
      h("bdi", {}, text),
      remark && h("p", {}, remark.what),
    );
  const line = (/** @type {Row} */ { number, remark, cells }) =>
    h(
      "tr",
      { id: `row-${number}` },
      h("th", { scope: "row", class: remark?.severity }, number, remark && h("p", {}, remark.what)),
      cells.map(cell),
    );
  const head = h(
    "thead",
    {},
    h(
      "tr",
      {},
      h("th", { scope: "col" }, h("span", { class: "unseen" }, say("desk.row"))),
      columns.map(header),
    ),
  );
  return [
    h(
      "div",
      { class: "scroll preview", id: "preview" },
      h("table", {}, head, h("tbody", {}, rows.map(line))),
    ),
    rows.length < count &&
      h("p", { class: "muted" }, say("desk.rows_shown", { shown: rows.length, rows: count })),
  ];
}
