// Step 3: why there is no timetable, the repairs on offer, and the ones applied so far.
import { act, desk, download } from "./api.js";
import { actions, bullets, button, empty, h, heading, link, primary } from "./dom.js";
import { solve, withoutData } from "./notices.js";
import { say } from "./words.js";

/** @typedef {import("./api.js").Repair} Repair */

const NAMED_CELLS = 12;

/**
 * With a timetable in hand, a new run changes it as little as it can.
 * @param {number | null} seconds
 */
function runAgain(seconds = null) {
  const { timetable } = desk.state;
  return solve(
    { least_change: Boolean(timetable), seconds },
    timetable?.changes ? "next_week" : "generate",
  );
}

export function mendStep() {
  const { failure, repairs } = desk.state;
  return h(
    "div",
    {},
    withoutData() ?? (failure ? failureView(failure) : nothingToMend()),
    repairs.length > 0 && applied(repairs),
  );
}

function nothingToMend() {
  const [label, step] = desk.state.timetable
    ? ["desk.to_adjust", "#adjust"]
    : ["desk.to_generate", "#generate"];
  return empty(
    say("desk.nothing_to_mend"),
    say("desk.nothing_to_mend_advice"),
    link(say(label), step, { class: "button primary" }),
  );
}

/** @param {import("./api.js").Failure} failure */
function failureView({ status, conflicts, assumed, nearest, outdated }) {
  const disabled = desk.state.running;
  const report = link(say("desk.full_report"), "/report.html", { target: "_blank" });
  const offer = nearest && nearestView(nearest, disabled || outdated);
  if (status === "unknown") {
    const longer = primary(say("desk.search_longer"), () => runAgain(600), { disabled });
    return h(
      "div",
      {},
      empty(say("desk.undecided"), say("desk.undecided_advice"), longer, report),
      offer,
    );
  }
  const firsts = conflicts.flatMap((conflict, at) =>
    conflict.repairs[0]?.edits.length ? [[at, 0]] : [],
  );
  const forward = outdated
    ? primary(say("desk.run_again"), () => runAgain(), { disabled })
    : firsts.length > 1 && primary(say("desk.apply_all"), () => apply(firsts), { disabled });
  return h(
    "div",
    {},
    heading(
      say("desk.impossible", { n: conflicts.length }),
      say("desk.impossible_lead"),
      report,
      forward,
    ),
    outdated && h("p", { class: "notice warn" }, say("desk.report_outdated")),
    assumed.length > 0 &&
      conflicts.some(({ summary, reason }) => summary !== reason) &&
      proviso(assumed),
    offer,
    conflicts.map((conflict, at) => cause(conflict, at, disabled || outdated)),
  );
}

/** @param {import("./api.js").Nearest} nearest @param {boolean} disabled */
function nearestView({ bent, edits }, disabled) {
  const accept = async () => {
    await act("accept_nearest");
    location.hash = "#adjust";
  };
  return h(
    "section",
    { class: "card", id: "nearest" },
    h("h2", {}, say("desk.nearest")),
    h("p", { class: "muted" }, say("desk.nearest_lead")),
    bullets(bent),
    actions(primary(say("desk.accept_nearest"), accept, { disabled: disabled || !edits.length })),
  );
}

/** @param {string[]} assumed */
const proviso = (assumed) =>
  h(
    "div",
    { class: "notice warn", id: "assumed" },
    say("desk.proviso"),
    bullets(assumed),
    actions(link(say("desk.to_data"), "#data")),
  );

/** @param {number[][]} chosen The places of a conflict and of its repair. */
async function apply(chosen) {
  await act("repair", { chosen });
  await runAgain();
}

/** @param {import("./api.js").Conflict} conflict @param {number} at @param {boolean} disabled */
function cause({ summary, reason, facts, repairs }, at, disabled) {
  const offer = (/** @type {Repair} */ repair, /** @type {number} */ place) =>
    repairRow(
      repair,
      button(say("desk.apply"), () => apply([[at, place]]), {
        disabled: disabled || !repair.edits.length,
        class: place ? "button" : "button primary",
      }),
    );
  const more =
    facts.length > NAMED_CELLS && say("desk.and_more", { n: facts.length - NAMED_CELLS });
  return h(
    "section",
    { class: "card cause" },
    h("p", { class: "eyebrow" }, say("desk.cause", { n: at + 1 })),
    h("h2", { dir: "auto" }, reason ?? summary),
    h(
      "p",
      { class: "cells muted" },
      facts.slice(0, NAMED_CELLS).map((fact) => h("code", {}, fact)),
      more,
    ),
    repairs.length
      ? h("ul", { class: "repairs" }, repairs.map(offer))
      : h("p", {}, say("desk.no_repair")),
  );
}

/** @param {Repair} repair @param {HTMLElement} control */
function repairRow({ summary, edits }, control) {
  const edit = (/** @type {Repair["edits"][0]} */ { cell, value }) =>
    h(
      "span",
      {},
      h("code", {}, cell),
      " → ",
      h("bdi", {}, value ?? say(/:\d+$/.test(cell) ? "desk.deleted" : "desk.cleared")),
    );
  const more =
    edits.length > NAMED_CELLS && say("desk.and_more", { n: edits.length - NAMED_CELLS });
  const cells = h("p", { class: "cells muted" }, edits.slice(0, NAMED_CELLS).map(edit), more);
  return h("li", {}, h("div", {}, h("p", { dir: "auto" }, summary), cells), control);
}

/** @param {Repair[]} repairs */
function applied(repairs) {
  const disabled = desk.state.running;
  const row = (/** @type {Repair} */ repair, /** @type {number} */ at) =>
    repairRow(
      repair,
      button(say("desk.take_back"), () => act("unrepair", { at }), { disabled }),
    );
  return h(
    "section",
    { class: "card", id: "applied" },
    h("h2", {}, say("desk.applied")),
    h("p", { class: "muted" }, say("desk.applied_lead")),
    h("ul", { class: "repairs" }, repairs.map(row)),
    actions(button(say("desk.download_corrected"), () => download("corrected.xlsx"))),
  );
}
