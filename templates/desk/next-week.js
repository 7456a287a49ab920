// Step 6: bring the changed spreadsheet, move as little as possible, and list what changed.
import { desk, go } from "./api.js";
import { dropZone } from "./bring.js";
import { actions, h, heading, link, table } from "./dom.js";
import { faults, solve, withoutTimetable } from "./notices.js";
import { say } from "./words.js";

export function nextWeekStep() {
  const { timetable } = desk.state;
  if (!timetable) return withoutTimetable();
  const update = () =>
    desk.state.counts ? solve({ least_change: true }, "next_week") : go("data");
  return h(
    "div",
    {},
    heading(say("desk.step_next_week"), say("desk.next_week_lead")),
    faults("next_week"),
    timetable.changes &&
      timetable.fault_count === 0 &&
      changeList(timetable.changes, timetable.change_count),
    dropZone(say("desk.drop_changed"), update),
  );
}

/** @param {import("./api.js").Change[]} changes @param {number} n */
function changeList(changes, n) {
  if (n === 0) return h("p", { class: "notice good", id: "changes" }, say("pages.no_changes"));
  const rows = changes.map(({ subject, details, label, places }) => [
    h("span", {}, h("b", {}, subject), h("br"), h("span", { class: "muted" }, details)),
    h("span", { class: "badge warn" }, label),
    ...places,
  ]);
  return h(
    "section",
    { class: "card", id: "changes" },
    h("h2", {}, say("pages.changes_count", { n })),
    table([say("pages.subject"), say("pages.change"), say("pages.was"), say("pages.now")], rows),
    n > changes.length &&
      h("p", { class: "muted" }, say("desk.and_more", { n: n - changes.length })),
    actions(
      link(say("desk.to_publish"), "#publish", { class: "button primary" }),
      link(say("pages.concerned"), "/preview/changes.html", { target: "_blank" }),
    ),
  );
}
