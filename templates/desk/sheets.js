// How the input was read, a sheet at a time: as its columns with their meanings, or as a picture of
// its cells.
import { act, desk } from "./api.js";
import { h, select } from "./dom.js";
import { picture } from "./picture.js";
import { preview } from "./preview.js";
import { say } from "./words.js";

/** The sheet to show, and a place in it that must be among those shown.
 * @type {{sheet: string, row: number | null, column: number | null}} */
export const chosen = { sheet: "", row: null, column: null };
let wantsPicture = false;
/**
 * Counts the requests to show a place, so that asking for the same one again scrolls back to it.
 */
let showings = 0;

/** @param {{sheet: string | null, row: number | null, column: number | null}} place */
export async function show({ sheet, row, column }) {
  Object.assign(chosen, { sheet, row, column });
  showings += 1;
  await desk.draw();
  const cell =
    document.querySelector(`#row-${row} .error, #row-${row} .warning`) ??
    document.getElementById(`row-${row}`);
  (cell ?? document.querySelector("#preview, #picture"))?.scrollIntoView({
    block: cell ? "center" : "nearest",
    inline: "nearest",
  });
}

/**
 * @param {string} label
 * @param {string} id
 * @param {boolean} isCurrent
 * @param {() => unknown} click
 */
const tab = (label, id, isCurrent, click) =>
  h(
    "button",
    { type: "button", id, dir: "auto", "aria-current": isCurrent && "true", click },
    label,
  );

/** @param {import("./preview.js").Table} table @param {string[]} sheets */
export async function howRead(table, sheets) {
  const { sheet, holds, kinds, columns } = table;
  const correct = (/** @type {number | null} */ column, /** @type {string} */ meaning) => {
    chosen.sheet = sheet;
    return act("correct", { corrections: [{ sheet, column, meaning }] });
  };
  const sheetTab = (/** @type {string} */ name, /** @type {number} */ at) =>
    tab(name, `sheet-${at}`, name === sheet, () => show({ sheet: name, row: null, column: null }));
  const kind = select(kinds, holds, (meaning) => correct(null, meaning), {
    id: "holds",
    disabled: desk.state.running,
  });
  const view = chosen.sheet === sheet ? { ...chosen } : { sheet };
  return h(
    "section",
    { class: "card", id: "how-read" },
    h(
      "div",
      { class: "title sheet-choice" },
      h("h2", {}, say("desk.how_read")),
      columns.length > 0 && viewChoice(),
    ),
    h(
      "div",
      { class: "title sheet-choice" },
      h("div", { class: "tabs" }, sheets.map(sheetTab)),
      h("label", {}, `${say("desk.sheet_holds")} `, kind),
    ),
    wantsPicture || !columns.length
      ? await picture("picture", view, showings)
      : preview(table, correct),
  );
}

function viewChoice() {
  const choice = (
    /** @type {string} */ key,
    /** @type {string} */ id,
    /** @type {boolean} */ isPicture,
  ) =>
    tab(say(key), id, wantsPicture === isPicture, () => {
      wantsPicture = isPicture;
      showings += 1;
      return desk.draw();
    });
  return h(
    "div",
    { class: "tabs views" },
    choice("desk.as_columns", "as-columns", false),
    choice("desk.as_picture", "as-picture", true),
  );
}
