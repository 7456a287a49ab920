// One week as a grid in which a meeting can be picked up and put down, by mouse or by keyboard.
import { desk, get } from "./api.js";
import { fill, h } from "./dom.js";
import { describe, guide, hintText } from "./inspector.js";
import { drop, landed } from "./moves.js";
import { say, signed } from "./words.js";

/**
 * @typedef {{lesson: string, n: number, day: number, period: number, subject: string, kind: string,
 *   tint: number, weeks: string, groups: string[], lecturers: string[], rooms: string[],
 *   pinned: "desk" | "input" | null, faulty: boolean}} Meeting
 * @typedef {{period: number, length: number, lane: number, width: number,
 *   meetings: Meeting[]}} Cell
 * @typedef {{name: string, days: string[], hours: string[], lanes: number[], cells: Cell[]}} Week
 * @typedef {{kind: "here" | "free" | "taken" | "closed", cost: number, brief: string,
 *   reasons: string[]}} Hint
 * @typedef {{periods: Hint[][], rooms: {name: string, cost: number}[]}} Hints Periods are listed
 *   day by day.
 */

/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const DRAG_PIXELS = 6;

/** @param {Week} week */
export function board(week) {
  const grid = h("div", { class: "board", role: "group", "aria-label": week.name });
  const inspector = h(
    "aside",
    { class: "card inspector", "aria-label": say("desk.meeting") },
    guide(),
  );
  const firstLanes = week.lanes.map((_, day) =>
    week.lanes.slice(0, day).reduce((sum, lanes) => sum + lanes, 0),
  );
  /** @type {{meeting: Meeting, card: HTMLElement, targets: HTMLElement[][]} | null} */
  let held = null;

  /**
   * Row 1 and column 1 hold the headings.
   * @template {HTMLElement} E
   * @param {E} element
   * @param {number[]} area
   */
  function put(element, [period, length, lane, width]) {
    element.style.gridArea = `${period + 2} / ${lane + 2} / span ${length} / span ${width}`;
    grid.append(element);
    return element;
  }
  const slot = (/** @type {number} */ day, /** @type {number} */ period) => [
    period,
    1,
    firstLanes[day],
    week.lanes[day],
  ];

  function putBack() {
    if (!held) return;
    held.targets.flat().forEach((target) => target.remove());
    held.card.classList.remove("held");
    held.card.focus();
    grid.classList.remove("holding");
    fill(inspector, guide());
    held = null;
  }

  /** @param {Meeting} meeting @param {HTMLElement} card */
  async function pickUp(meeting, card) {
    if (held?.meeting === meeting) return;
    putBack();
    const own = (held = { meeting, card, targets: /** @type {HTMLElement[][]} */ ([]) });
    card.classList.add("held");
    /** @type {Hints} */
    const hints = await get("hints", {
      lesson: meeting.lesson,
      n: meeting.n,
      revision: desk.state.revision,
    });
    if (held !== own) return;
    const explanation = h("div", { class: "explanation" });
    fill(inspector, describe(meeting, hints, putBack), explanation);
    own.targets = hints.periods.map((periods, day) =>
      periods.map((hint, period) =>
        put(target(meeting, hint, day, period, explanation), slot(day, period)),
      ),
    );
    grid.classList.add("holding");
    reach(own.targets[meeting.day][meeting.period]);
  }

  /**
   * Only the period in focus is a stop for the Tab key, which so leads on to the inspector.
   * @param {HTMLElement} [next]
   */
  function reach(next) {
    if (!next) return;
    held?.targets.flat().forEach((other) => (other.tabIndex = other === next ? 0 : -1));
    next.focus();
  }

  /**
   * @param {Meeting} meeting
   * @param {Hint} hint
   * @param {number} day
   * @param {number} period
   * @param {HTMLElement} explanation
   */
  function target(meeting, hint, day, period, explanation) {
    const time = say("common.at_period", { day: week.days[day], period: period + 1 });
    const explain = () =>
      fill(
        explanation,
        h("h3", {}, time),
        hintText(hint).map((line) => h("p", { dir: "auto" }, line)),
      );
    const cost = hint.kind === "free" && Math.abs(hint.cost) >= 0.005 ? hint.cost : 0;
    const brief =
      hint.kind === "free" ? `${say("desk.hint_free")} ${cost ? signed(cost) : ""}` : hint.brief;
    return h(
      "button",
      {
        type: "button",
        class: `target ${hint.kind} ${cost > 0 ? "dearer" : ""}`,
        "aria-label": [time, ...hintText(hint)].join(". "),
        "data-time": `${day}-${period}`,
        focus: explain,
        pointerenter: explain,
        click: () =>
          hint.kind === "here" ? putBack() : drop(meeting, hint, { day, period }, time),
        keydown: (event) => {
          if (!Object.hasOwn(ARROWS, event.key)) return;
          event.preventDefault();
          reach(held?.targets[day + ARROWS[event.key][0]]?.[period + ARROWS[event.key][1]]);
        },
      },
      h("span", { dir: "auto" }, brief),
    );
  }

  /**
   * A drag is a pick-up, and then a click on the period where it ends.
   * @param {PointerEvent} start
   * @param {() => unknown} pick
   */
  function drag(start, pick) {
    if (start.button !== 0 || start.pointerType === "touch") return;
    const dragging = new AbortController();
    const { signal } = dragging;
    window.addEventListener(
      "pointermove",
      (move) => Math.hypot(move.x - start.x, move.y - start.y) > DRAG_PIXELS && pick(),
      { signal },
    );
    window.addEventListener(
      "pointerup",
      (end) => {
        dragging.abort();
        const under = document.elementFromPoint(end.x, end.y)?.closest(".target:not(.here)");
        if (under instanceof HTMLElement) under.click();
      },
      { signal },
    );
  }

  /** @param {Meeting} meeting */
  function card(meeting) {
    const others = (/** @type {string[]} */ names) =>
      names.filter((name) => name !== week.name).join(", ");
    const line = (/** @type {string} */ look, /** @type {string} */ text) =>
      text !== "" && h("span", { class: look, dir: "auto" }, text);
    const marks = [
      line("weeks", meeting.weeks),
      meeting.pinned && line("pin", say("desk.pinned")),
      meeting.faulty && line("clash", say("desk.clash")),
    ];
    /** @type {HTMLElement} */
    const element = h(
      "button",
      {
        type: "button",
        class: `meeting tint-${meeting.tint} ${meeting.faulty ? "faulty" : ""}`,
        title: meeting.subject,
        autofocus: landed(meeting),
        "data-at": `${meeting.day}-${meeting.period}`,
        click: () => pickUp(meeting, element),
        pointerdown: (event) => drag(event, () => pickUp(meeting, element)),
      },
      marks.some(Boolean) && h("span", { class: "marks" }, marks),
      line("subject", meeting.subject),
      line(
        "unseen",
        say("common.at_period", { day: week.days[meeting.day], period: meeting.period + 1 }),
      ),
      line("", [meeting.kind, others(meeting.rooms)].filter(Boolean).join(" · ")),
      line("people", others([...meeting.lecturers, ...meeting.groups])),
    );
    return element;
  }

  const days = week.lanes.map((lanes) => `repeat(${lanes}, minmax(104px, 1fr))`);
  grid.style.gridTemplateColumns = `64px ${days.join(" ")}`;
  week.days.forEach((name, day) =>
    put(h("div", { class: "day", dir: "auto" }, name), slot(day, -1)),
  );
  week.hours.forEach((hours, period) => {
    put(
      h("div", { class: "time" }, h("b", {}, period + 1), h("span", {}, hours.replace("–", " "))),
      [period, 1, -1, 1],
    );
    week.days.forEach((_, day) => put(h("div", { class: "slot" }), slot(day, period)));
  });
  for (const { period, length, lane, width, meetings } of week.cells) {
    const rows = [...new Set(meetings.map((meeting) => meeting.weeks))].map((weeks) =>
      h(
        "div",
        { class: "parallel" },
        meetings.filter((meeting) => meeting.weeks === weeks).map(card),
      ),
    );
    put(h("div", { class: "stack" }, rows), [period, length, lane, width]);
  }
  for (const place of [grid, inspector])
    place.addEventListener("keydown", (event) => event.key === "Escape" && putBack());
  return { grid: h("div", { class: "scroll sheet", id: "sheet" }, grid), inspector };
}
