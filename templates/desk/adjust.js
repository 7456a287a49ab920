// Step 4: choose whose week to see, and change it by hand.
import { desk, get } from "./api.js";
import { board } from "./board.js";
import { button, fill, h, heading } from "./dom.js";
import { viewAddress } from "./inspector.js";
import { faults, solve, withoutTimetable } from "./notices.js";
import { say } from "./words.js";

/**
 * @typedef {Record<string, string[]>} Directory The names of the groups, the lecturers and the
 *   rooms.
 */

const SECTIONS = ["groups", "lecturers", "rooms"];
/** What the list shows. It outlives a drawing, as does the last view. */
let typed = "";
let lastView = "";

/**
 * The section and name in the address, or else the first that there is.
 * @param {Directory} directory
 */
function chosenView(directory) {
  if (location.hash.includes("/")) lastView = location.hash;
  const [, named, encoded] = lastView.split("/");
  const section =
    [named, ...SECTIONS].find((known) => SECTIONS.includes(known) && directory[known].length) ??
    SECTIONS[0];
  const name =
    directory[section].find((known) => encodeURIComponent(known) === encoded) ??
    directory[section][0];
  return { section, name };
}

export async function adjustStep() {
  const { timetable, running } = desk.state;
  if (!timetable) return withoutTimetable();
  /** @type {{names: Directory, first_class: string | null}} */
  const { names: directory, first_class: first } = await get("directory");
  lastView ||= viewAddress("groups", first ?? "");
  const { section, name } = chosenView(directory);
  if (name === undefined) return heading(say("desk.step_adjust"), say("desk.nobody"));
  const week = await get("week", { section, name });
  const again = button(say("desk.solve_rest"), () => solve({}, "adjust"), {
    id: "solve-rest",
    disabled: running,
  });
  const facts = [
    say(`pages.one_of_${section}`),
    say("desk.cost_is", { n: timetable.cost }),
    say("desk.pins_count", { n: timetable.pins }),
  ];
  const { grid, inspector } = board(week);
  return h(
    "div",
    { class: "workbench" },
    chooser(directory, section, name),
    h(
      "div",
      {},
      heading(name, facts.join(" · "), again),
      running && h("p", { class: "notice warn" }, say("desk.busy")),
      faults("adjust"),
      grid,
    ),
    inspector,
  );
}

/** @param {Directory} directory @param {string} section @param {string} chosen */
function chooser(directory, section, chosen) {
  const tab = (/** @type {string} */ other) =>
    h(
      "a",
      {
        id: `tab-${other}`,
        href: viewAddress(other, directory[other][0]),
        "aria-current": other === section && "true",
      },
      say(`pages.all_${other}`),
    );
  const list = h("div", { class: "names scroll", id: `names-${section}`, keydown: stepThrough });
  const narrow = () => {
    const names = directory[section].filter((name) =>
      name.toLowerCase().includes(typed.trim().toLowerCase()),
    );
    // One stop for the Tab key, so that the week is not hundreds of presses away. The arrows go
    // through the names.
    const stop = names.includes(chosen) ? chosen : names[0];
    const item = (/** @type {string} */ name, /** @type {number} */ at) =>
      h(
        "a",
        {
          id: `name-${at}`,
          dir: "auto",
          href: viewAddress(section, name),
          tabindex: name === stop ? 0 : -1,
          "aria-current": name === chosen && "true",
        },
        name,
      );
    fill(
      list,
      names.length ? names.map(item) : h("p", { class: "muted" }, say("pages.nothing_found")),
    );
  };
  const search = h("input", {
    id: "find",
    type: "search",
    value: typed,
    placeholder: say("desk.find"),
    "aria-label": say("pages.search"),
    input: () => {
      typed = search.value;
      narrow();
    },
    keydown: (event) => event.key === "Enter" && list.querySelector("a")?.click(),
  });
  narrow();
  const tabs = SECTIONS.filter((other) => directory[other].length).map(tab);
  return h(
    "nav",
    { class: "card chooser", "aria-label": say("pages.search") },
    h("div", { class: "tabs", click: () => (typed = "") }, tabs),
    search,
    list,
  );
}

/** @param {KeyboardEvent & {target: HTMLElement}} event */
function stepThrough(event) {
  const next = {
    ArrowDown: event.target.nextElementSibling,
    ArrowUp: event.target.previousElementSibling,
  }[event.key];
  if (!(next instanceof HTMLElement)) return;
  event.preventDefault();
  next.focus();
}
