// Step 5: download the site, the workbook and the calendars.
import { desk, download } from "./api.js";
import { actions, button, h, heading, link } from "./dom.js";
import { faults, withoutTimetable } from "./notices.js";
import { say } from "./words.js";

export function publishStep() {
  const { timetable } = desk.state;
  if (!timetable) return withoutTimetable();
  const blocked = timetable.fault_count > 0;
  const get = (/** @type {string} */ name, look = "button primary", disabled = blocked) =>
    button(say("pages.download", { name }), () => download(name), { class: look, disabled });
  const offer = (/** @type {string} */ what, /** @type {import("./dom.js").Child[]} */ ...rest) =>
    h(
      "section",
      { class: "card" },
      h("h2", {}, say(`desk.${what}`)),
      h("p", { class: "muted" }, say(`desk.${what}_advice`)),
      rest,
    );
  const lack = !timetable.has_calendars;
  return h(
    "div",
    {},
    heading(say("desk.step_publish"), say(blocked ? "desk.publish_blocked" : "desk.publish_lead")),
    faults("publish"),
    h(
      "div",
      { class: "offers" },
      offer(
        "site",
        actions(
          get("site.zip"),
          !blocked && link(say("desk.preview"), "/preview/index.html", { target: "_blank" }),
        ),
      ),
      offer("workbook", actions(get("timetable.xlsx"), get("timetable.csv", "button"))),
      offer(
        "calendars",
        lack &&
          h(
            "p",
            { class: "notice warn" },
            say("desk.calendars_need"),
            " ",
            h("a", { href: "#data" }, say("desk.to_data")),
          ),
        actions(get("calendars.zip", "button primary", blocked || lack)),
      ),
    ),
  );
}
