// The panel beside the week: the meeting in hand, its room and pin, and why a period will or will
// not do.
import { desk } from "./api.js";
import { actions, button, h, select } from "./dom.js";
import { changeRoom, pin } from "./moves.js";
import { say, signed } from "./words.js";

/** @param {string} section @param {string} name */
export const viewAddress = (section, name) => `#adjust/${section}/${encodeURIComponent(name)}`;

/** What the panel says while no meeting is in hand. */
export function guide() {
  const key = (/** @type {string} */ look, /** @type {string} */ text) =>
    h("li", { class: look }, say(`desk.key_${text}`));
  return h(
    "div",
    {},
    h("h2", {}, say("desk.guide")),
    h("p", {}, say("desk.guide_mouse")),
    h(
      "ul",
      { class: "key" },
      key("free", "free"),
      key("free dearer", "dearer"),
      key("taken", "taken"),
      key("closed", "closed"),
    ),
    h("p", { class: "muted" }, say("desk.guide_keys")),
  );
}

/** @param {import("./board.js").Hint} hint */
export function hintText({ kind, cost, reasons }) {
  const change =
    Math.abs(cost) < 0.005
      ? say("desk.same_cost")
      : say("desk.cost_change", { name: signed(cost) });
  return kind === "here"
    ? [say("desk.hint_here")]
    : kind === "free"
      ? [change, ...reasons]
      : reasons;
}

/**
 * @param {import("./board.js").Meeting} meeting
 * @param {import("./board.js").Hints} hints
 * @param {() => void} putBack
 */
export function describe(meeting, { rooms }, putBack) {
  const disabled = desk.state.running;
  const links = (/** @type {"groups" | "lecturers" | "rooms"} */ section) =>
    meeting[section].length > 0 &&
    h(
      "p",
      { class: "links" },
      meeting[section].map((name) =>
        h("a", { dir: "auto", href: viewAddress(section, name) }, name),
      ),
    );
  /** @type {[string, string][]} */
  const others = rooms.map(({ name, cost }) => [
    name,
    Math.abs(cost) < 0.005 ? name : `${name} (${signed(cost)})`,
  ]);
  // The list changes nothing by itself, since the arrow keys go through its options one by one.
  const list = select(others, "", () => {}, {
    id: "room",
    disabled,
    "aria-label": say("desk.free_rooms"),
  });
  const roomChoice = others.length
    ? actions(
        list,
        button(say("desk.change_room"), () => changeRoom(meeting, list.value), {
          id: "change-room",
          disabled,
        }),
      )
    : meeting.rooms.length > 0 && h("p", { class: "muted" }, say("desk.no_free_room"));
  const pinning =
    meeting.pinned === "input"
      ? h("span", { class: "muted" }, say("desk.pinned_in_input"))
      : button(say(meeting.pinned ? "desk.unpin" : "desk.pin"), () => pin(meeting), {
          id: "pin",
          disabled,
        });
  return h(
    "div",
    {},
    h(
      "p",
      { class: "eyebrow", dir: "auto" },
      [meeting.kind, meeting.weeks].filter(Boolean).join(" · "),
    ),
    h("h2", { dir: "auto" }, meeting.subject),
    links("groups"),
    links("lecturers"),
    links("rooms"),
    roomChoice,
    actions(pinning, button(say("desk.put_back"), putBack)),
  );
}
