// Step 1: bring a spreadsheet, and see what was made of it.
import { act, desk, get, toast } from "./api.js";
import { chooser, dropZone, takingFiles } from "./bring.js";
import { actions, button, h, heading, link, primary } from "./dom.js";
import { statedTimetable, tiles } from "./notices.js";
import { citations } from "./places.js";
import { answers, questions } from "./questions.js";
import { chosen, howRead, show } from "./sheets.js";
import { term } from "./term.js";
import { number, say } from "./words.js";

/**
 * @typedef {{severity: string, what: string, fix: string} & import("./places.js").Places} Problem
 * @typedef {{problems: Problem[], problem_count: number, can_skip: boolean,
 *   settings: import("./term.js").Setting[], guesses: object[], sheets: string[],
 *   table: import("./preview.js").Table | null, questions: import("./questions.js").Question[],
 *   question_count: number, answers: import("./questions.js").Answer[]}} Tables
 */

const stay = () => {};

export async function dataStep() {
  const { files, counts, timetable, running: disabled, folder } = desk.state;
  const saved = h("p", { class: "muted" }, say("desk.saved_in", { name: folder }));
  if (!files.length) return h("div", {}, welcome(), saved);
  /** @type {Tables} */
  const tables = await get("tables", { sheet: chosen.sheet, row: chosen.row ?? 0 });
  const isAsking = tables.questions.length > 0;
  const afresh = () => act("afresh").then(() => toast(say("desk.did_afresh")));
  const name =
    files.length > 3
      ? `${files[0]} ${say("desk.and_more", { n: files.length - 1 })}`
      : files.join(", ");
  const page = h(
    "div",
    {},
    heading(
      name,
      say(counts ? "desk.data_read" : isAsking ? "desk.data_asks" : "desk.data_unread"),
      timetable && button(say("desk.afresh"), afresh, { disabled }),
      chooser(say("desk.replace_file"), stay),
      counts && link(say("desk.to_generate"), "#generate", { class: "button primary" }),
    ),
    isAsking && (await questions(tables)),
    statedTimetable(),
    counts &&
      h(
        "section",
        { class: "card" },
        tiles([
          [number(counts.meetings), say("pages.flat_sheet")],
          [number(counts.groups), say("pages.all_groups")],
          [number(counts.lecturers), say("pages.all_lecturers")],
          [number(counts.rooms), say("pages.all_rooms")],
        ]),
      ),
    tables.problems.length > 0 && problems(tables),
    tables.table && (await howRead(tables.table, tables.sheets)),
    tables.answers.length > 0 && answers(tables.answers),
    tables.settings.length > 0 && term(tables.settings),
    saved,
  );
  return takingFiles(page, stay);
}

function welcome() {
  const example = (/** @type {string} */ key, /** @type {boolean} */ impossible) =>
    button(say(key), () => act("example", { impossible }));
  return h(
    "div",
    {},
    heading(say("desk.welcome"), say("desk.welcome_lead")),
    dropZone(
      say("desk.drop"),
      stay,
      example("desk.try_example", false),
      example("desk.try_impossible", true),
    ),
  );
}

/** @param {Tables} tables */
function problems({
  problems: all,
  problem_count: count,
  can_skip: canSkip,
  guesses,
  question_count: asked,
}) {
  const [notes, serious] = [true, false].map((note) =>
    all.filter((problem) => (problem.severity === "note") === note),
  );
  const list = (/** @type {Problem[]} */ some) =>
    h(
      "ul",
      { class: "problems" },
      some.map((problem, at) => problemRow(problem, some[at - 1]?.fix !== problem.fix)),
    );
  const confirm =
    guesses.length > 0 &&
    !asked &&
    primary(say("desk.confirm_guesses"), () => act("correct", { corrections: guesses }));
  const skip = canSkip && primary(say("desk.skip_unsupported"), () => act("skip_unsupported"));
  return h(
    "section",
    { class: "card" },
    serious.length > 0 && [
      h("h2", {}, say("desk.problems")),
      h("div", { class: "scroll long", id: "problems", tabindex: 0 }, list(serious)),
    ],
    count > all.length &&
      h("p", { class: "muted" }, say("desk.and_more", { n: count - all.length })),
    (confirm || skip) && actions(confirm, skip),
    notes.length > 0 &&
      h("details", {}, h("summary", {}, say("desk.notes", { n: notes.length })), list(notes)),
  );
}

/** @param {Problem} problem @param {boolean} withFix Like problems share their advice. */
function problemRow(problem, withFix) {
  const { severity, what, fix } = problem;
  return h(
    "li",
    {},
    h(
      "span",
      { class: `badge ${{ error: "bad", warning: "warn" }[severity] ?? ""}` },
      say(`desk.${severity}`),
    ),
    h(
      "div",
      {},
      h("p", { dir: "auto" }, what, withFix && h("span", { class: "muted" }, ` ${fix}`)),
      citations(problem, show),
    ),
  );
}
