// A sheet as the user has it, with each cell coloured and lettered by how it was read.
import { desk, get } from "./api.js";
import { button, h } from "./dom.js";
import { say } from "./words.js";

/**
 * @typedef {{first: number, last: number, end: number, before: number | null,
 *   after: number | null}} Span
 * @typedef {{column: number, height: number, width: number, text: string, tint: string | null,
 *   detail: string, outlined: boolean}} Cell
 * @typedef {{down: Span, across: Span, letters: string[], rows: Cell[][]}} Picture
 * @typedef {{sheet: string, row?: number | null, column?: number | null, question?: number,
 *   top?: number, left?: number}} View
 */

const TINTS = [
  "header",
  "times",
  "groups",
  "lecturers",
  "rooms",
  "lessons",
  "marks",
  "other",
  "left_out",
  "unread",
];

/** By a picture's id, what it showed last, and where the user has moved its window to.
 * @type {Map<string, {subject: string, start: {top?: number, left?: number}}>} */
const windows = new Map();

/**
 * @param {string} id
 * @param {View} view
 * @param {unknown} occasion When this or the view changes, the picture scrolls to its place anew.
 */
export async function picture(id, view, occasion) {
  const subject = JSON.stringify([view, occasion, desk.state.files]);
  const known = windows.get(id);
  const start = known?.subject === subject ? known.start : {};
  /** @type {Picture} */
  const drawn = await get("picture", { ...view, ...start });
  const move = async (/** @type {typeof start} */ to) => {
    windows.set(id, { subject, start: { ...start, ...to } });
    await desk.draw();
    document.getElementById(id)?.scrollTo("top" in to ? { top: 0 } : { left: 0 });
  };
  /** @type {HTMLElement} */
  const frame = h(
    "div",
    { class: "scroll picture", id, tabindex: 0, role: "group", "aria-label": view.sheet },
    grid(drawn),
  );
  frame.addEventListener("drawn", () => {
    if (windows.get(id)?.subject === subject) return;
    windows.set(id, { subject, start });
    scrollToPlace(frame, view);
  });
  return h("div", { class: "figure" }, legend(drawn), frame, paging(id, drawn, move));
}

/** Only the picture scrolls, so that the question beside it stays in sight.
 * @param {HTMLElement} frame @param {View} view */
function scrollToPlace(frame, { row, column }) {
  const outlined = [...frame.querySelectorAll("td.outlined")].map(
    (cell) => /** @type {HTMLElement} */ (cell),
  );
  const isWanted = (/** @type {HTMLElement} */ { dataset }) => dataset.at === `${row}-${column}`;
  const cell = outlined.find(isWanted) ?? outlined[0];
  if (!cell) return frame.scrollTo(0, 0);
  const middle = (
    /** @type {number} */ start,
    /** @type {number} */ size,
    /** @type {number} */ room,
  ) => (start + size <= room ? 0 : start - Math.max((room - size) / 2, 48));
  frame.scrollTo(
    middle(cell.offsetLeft, cell.offsetWidth, frame.clientWidth),
    middle(cell.offsetTop, cell.offsetHeight, frame.clientHeight),
  );
}

/** @param {Picture} picture */
function grid({ down, letters, rows }) {
  const corner = h("th", { scope: "col" }, h("span", { class: "unseen" }, say("desk.row")));
  const head = letters.map((letter) => h("th", { scope: "col" }, letter));
  const line = (/** @type {Cell[]} */ cells, /** @type {number} */ at) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, down.first + at),
      cells.map((it) => cell(it, down.first + at)),
    );
  return h("table", {}, h("thead", {}, h("tr", {}, corner, head)), h("tbody", {}, rows.map(line)));
}

/** @param {Cell} cell @param {number} row */
function cell({ column, height, width, text, tint, detail, outlined }, row) {
  const readAs = tint && [say(`desk.tint_${tint}`), detail].filter(Boolean).join(": ");
  return h(
    "td",
    {
      rowspan: height > 1 && height,
      colspan: width > 1 && width,
      class: outlined && "outlined",
      title: text !== "" && [text, readAs].filter(Boolean).join("\n\n"),
      "data-at": `${row}-${column}`,
      "data-tint": tint,
      "data-letter": text !== "" && tint && say(`desk.letter_${tint}`),
    },
    text !== "" && h("div", { dir: "auto" }, text),
  );
}

/**
 * The letters tell the kinds apart for those to whom the colours do not.
 * @param {Picture} picture
 */
function legend({ rows }) {
  const cells = rows.flat();
  const entry = (/** @type {string} */ tint) =>
    h(
      "li",
      {},
      h("b", { "data-tint": tint }, say(`desk.letter_${tint}`)),
      say(`desk.tint_${tint}`),
    );
  return h(
    "ul",
    { class: "legend" },
    TINTS.filter((tint) => cells.some((it) => it.tint === tint)).map(entry),
    cells.some((it) => it.outlined) &&
      h("li", {}, h("b", { class: "outlined" }), say("desk.outlined")),
  );
}

/**
 * @param {string} id
 * @param {Picture} picture
 * @param {(to: {top?: number, left?: number}) => unknown} move
 */
function paging(id, { down, across, letters }, move) {
  const way = (
    /** @type {string} */ key,
    /** @type {string} */ edge,
    /** @type {number | null} */ start,
  ) => start !== null && button(say(key), () => move({ [edge]: start }), { id: `${id}-${key}` });
  const ways = [
    way("desk.rows_above", "top", down.before),
    way("desk.rows_below", "top", down.after),
    way("desk.columns_left", "left", across.before),
    way("desk.columns_right", "left", across.after),
  ];
  const columns = `${letters[0]}–${letters[letters.length - 1]}`;
  const inSight = say("desk.in_sight", {
    first: down.first,
    last: down.last,
    rows: down.end,
    columns,
  });
  return (
    ways.some(Boolean) && h("p", { class: "actions" }, h("span", { class: "muted" }, inSight), ways)
  );
}
