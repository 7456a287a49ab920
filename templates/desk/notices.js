// What several steps say about the state of the work, each with the way forward.
import { act, desk, go } from "./api.js";
import { actions, bullets, empty, h, link, primary } from "./dom.js";
import { say } from "./words.js";

/** The step to show when a run ends well. */
let afterRun = "generate";

/** Goes to the step that shows how the run ended. */
export const showOutcome = () =>
  go(desk.state.trouble ? "generate" : desk.state.failure ? "mend" : afterRun);

/** @param {{least_change?: boolean, seconds?: number | null}} how @param {string} next */
export async function solve(how, next) {
  afterRun = next;
  await act("solve", how);
  if (desk.state.running) go("generate");
  else showOutcome();
}

/** The empty state of a step that needs readable data, or nothing if there is some. */
export function withoutData() {
  const { files, counts } = desk.state;
  if (counts) return null;
  const forward = link(say("desk.to_data"), "#data", { class: "button primary" });
  return empty(
    say(files.length ? "desk.data_wrong" : "desk.no_data"),
    say(files.length ? "desk.data_wrong_advice" : "desk.no_data_advice"),
    forward,
  );
}

/** The empty state of a step that needs a timetable. */
export function withoutTimetable() {
  const [label, step] = desk.state.failure
    ? ["desk.to_mend", "#mend"]
    : ["desk.to_generate", "#generate"];
  const forward = link(say(label), step, { class: "button primary" });
  return withoutData() ?? empty(say("desk.no_timetable"), say("desk.no_timetable_advice"), forward);
}

/** The offer to start from the timetable that the input states, while there is no other. */
export function statedTimetable() {
  const { counts, states_timetable: isStated, timetable, running: disabled } = desk.state;
  if (!counts || !isStated || timetable) return null;
  const adopt = primary(say("desk.adopt"), () => act("adopt").then(() => go("generate")), {
    id: "adopt",
    disabled,
  });
  return h("div", { class: "notice" }, say("desk.adopt_lead"), actions(adopt));
}

/** The timetable's faults, and the pins that the last run had to let go. @param {string} step */
export function faults(step) {
  const { timetable, running } = desk.state;
  if (!timetable) return [];
  const mend = primary(say("desk.least_change"), () => solve({ least_change: true }, step), {
    disabled: running,
  });
  const title = h("summary", {}, say("desk.faults", { n: timetable.fault_count }));
  const list = h("details", { open: timetable.fault_count <= 3 }, title, bullets(timetable.faults));
  return [
    timetable.fault_count > 0 &&
      h("div", { class: "notice bad", id: "faults" }, list, actions(mend)),
    timetable.released.length > 0 &&
      h("div", { class: "notice warn" }, say("desk.released"), bullets(timetable.released)),
  ];
}

/** A row of large figures. @param {[value: string, label: string][]} figures */
export const tiles = (figures) =>
  h(
    "dl",
    { class: "tiles" },
    figures.map(([value, label]) => h("div", {}, h("dt", {}, label), h("dd", {}, value))),
  );
