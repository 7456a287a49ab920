// What happens when a meeting is put down, pinned or given another room.
import { Refusal, act, desk, get, toast } from "./api.js";
import { actions, ask, bullets, button, h, primary, table } from "./dom.js";
import { say, signed } from "./words.js";

/**
 * @typedef {import("./board.js").Meeting} Meeting
 * @typedef {{day: number, period: number}} Time
 * @typedef {{cost: number, changes: import("./api.js").Change[]}} Chain
 */

/** The meeting that was changed last. @type {Meeting | null} */
let changed = null;

/**
 * Whether this meeting has just been changed, and so is to get the focus. It says so once.
 * @param {Meeting} meeting
 */
export function landed(meeting) {
  const same = changed?.lesson === meeting.lesson && changed.n === meeting.n;
  if (same) changed = null;
  return same;
}

/** A change that would break a rule is refused, and made only if the user then insists.
 * @param {Meeting} meeting @param {string} action @param {object} details @param {string} done */
async function change(meeting, action, details, done) {
  try {
    changed = meeting;
    await act(action, { lesson: meeting.lesson, n: meeting.n, ...details });
    toast(done);
  } catch (error) {
    if (!(error instanceof Refusal && error.kind === "clash")) throw error;
    const insist = () =>
      change(meeting, action, { ...details, force: true }, say("desk.placed_with_clash"));
    ask(
      h("h2", {}, error.message),
      bullets(error.details),
      actions(
        primary(say("desk.cancel"), () => {}),
        button(say("desk.insist"), insist),
      ),
    );
  } finally {
    changed = null;
  }
}

/** @param {Meeting} meeting */
export const pin = (meeting) =>
  change(
    meeting,
    "pin",
    { pinned: !meeting.pinned },
    say(meeting.pinned ? "desk.did_unpin" : "desk.did_pin", { name: meeting.subject }),
  );

/** @param {Meeting} meeting @param {string} room */
export const changeRoom = (meeting, room) =>
  change(
    meeting,
    "move",
    { room, day: meeting.day, period: meeting.period },
    say("desk.moved", { name: meeting.subject, place: room }),
  );

/**
 * @param {Meeting} meeting
 * @param {import("./board.js").Hint} hint
 * @param {Time} time
 * @param {string} place
 */
export async function drop(meeting, hint, time, place) {
  const done = say("desk.moved", { name: meeting.subject, place });
  const move = (/** @type {object} */ more) => change(meeting, "move", { ...time, ...more }, done);
  if (hint.kind === "free") return move({});
  const query = { lesson: meeting.lesson, n: meeting.n, revision: desk.state.revision, ...time };
  /** @type {Chain | null} */
  const chain = hint.kind === "taken" ? await get("chain", query) : null;
  const rows =
    chain?.changes.map(({ subject, details, places }) => [`${subject} · ${details}`, ...places]) ??
    [];
  const offer = chain
    ? [
        h("h3", {}, say("desk.chain", { n: rows.length, name: signed(chain.cost) })),
        table([say("pages.subject"), say("pages.was"), say("pages.now")], rows),
      ]
    : [hint.kind === "taken" && h("p", {}, say("desk.no_chain"))];
  ask(
    h("h2", {}, say(hint.kind === "taken" ? "desk.is_taken" : "desk.is_closed", { name: place })),
    bullets(hint.reasons),
    offer,
    actions(
      chain &&
        primary(say("desk.make_moves"), () => move({ chain: true }), {
          id: "make-moves",
          autofocus: true,
        }),
      button(say("desk.cancel"), () => {}, { autofocus: !chain }),
      hint.kind === "taken" &&
        button(say("desk.place_anyway"), () => move({}), { id: "place-anyway" }),
    ),
  );
}
