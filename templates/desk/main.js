// The desk's frame: the six steps, undo and redo, the language, and whether the work is saved.
import { adjustStep } from "./adjust.js";
import { act, catchUp, complain, desk, get, refresh, toast } from "./api.js";
import { dataStep } from "./data.js";
import { button, fill, h, part, select } from "./dom.js";
import { generateStep, watchRun } from "./generate.js";
import { mendStep } from "./mend.js";
import { nextWeekStep } from "./next-week.js";
import { publishStep } from "./publish.js";
import { say } from "./words.js";

/** @type {Record<string, () => HTMLElement | Promise<HTMLElement>>} */
const STEPS = {
  data: dataStep,
  generate: generateStep,
  mend: mendStep,
  adjust: adjustStep,
  publish: publishStep,
  next_week: nextWeekStep,
};

/** The step in the address, or else the one that the work has come to. */
function currentStep() {
  const named = location.hash.slice(1).split("/")[0];
  if (Object.hasOwn(STEPS, named)) return named;
  const { running, failure, timetable, counts } = desk.state;
  const step = running ? "generate" : failure ? "mend" : timetable && counts ? "adjust" : "data";
  history.replaceState(null, "", `#${step}`);
  return step;
}

/** @param {"undo" | "redo"} way */
async function travel(way) {
  const name = desk.state[way];
  if (!name || desk.state.running) return;
  await act(way);
  toast(say(`desk.${way}_done`, { name }));
}

function drawMasthead() {
  const { state } = desk;
  const traveller = (/** @type {"undo" | "redo"} */ way) =>
    button(say(`desk.${way}`), () => travel(way), {
      id: way,
      disabled: !state[way] || state.running,
      title: state[way],
    });
  const saving = ["busy", "done", "failed"].map((how) =>
    h("span", { class: `saving ${how}` }, say(`desk.saving_${how}`)),
  );
  const language = select(
    [
      ["en", "English"],
      ["ru", "Русский"],
    ],
    state.language,
    (tag) => act("language", { tag }),
    {
      id: "language",
      "aria-label": say("desk.language"),
      disabled: state.running,
    },
  );
  fill(
    part("masthead"),
    h("span", { class: "site" }, "Horarium", h("bdi", {}, state.counts?.name ?? "")),
    h(
      "span",
      { class: "actions" },
      h("span", { title: state.folder }, saving),
      traveller("undo"),
      traveller("redo"),
      language,
    ),
  );
}

/** @param {string} current */
function drawSteps(current) {
  const { files, counts, failure, timetable } = desk.state;
  /** @type {Record<string, unknown>} */
  const trouble = { data: files.length && !counts, mend: failure, adjust: timetable?.fault_count };
  const item = (/** @type {string} */ step, /** @type {number} */ at) =>
    h(
      "a",
      { href: `#${step}`, id: `step-${step}`, "aria-current": step === current && "step" },
      h("span", { class: "ordinal", "aria-hidden": "true" }, at + 1),
      say(`desk.step_${step}`),
      Boolean(trouble[step]) &&
        h("span", { class: "badge bad", title: say("desk.needs_attention") }, "!"),
    );
  part("steps").ariaLabel = say("desk.steps");
  fill(part("steps"), Object.keys(STEPS).map(item));
}

let drawings = 0;

desk.draw = async () => {
  const [step, drawing] = [currentStep(), ++drawings];
  const content = await STEPS[step]();
  if (drawing !== drawings) return;
  // Everything is made anew, so the focus and the scrolling are carried over by id.
  const focused = document.activeElement?.id;
  const scrolled = [...document.querySelectorAll(".scroll[id]")].map(
    ({ id, scrollLeft, scrollTop }) => ({
      id,
      scrollLeft,
      scrollTop,
    }),
  );
  drawMasthead();
  drawSteps(step);
  fill(part("content"), content);
  part("content").dataset.step = step;
  document.title = `${say(`desk.step_${step}`)} · Horarium`;
  scrolled.forEach(({ id, scrollLeft, scrollTop }) =>
    document.getElementById(id)?.scrollTo(scrollLeft, scrollTop),
  );
  // What scrolls by itself can do so only once it is on the page.
  content
    .querySelectorAll(".scroll[id]")
    .forEach((frame) => frame.dispatchEvent(new Event("drawn")));
  const wanted = /** @type {HTMLElement | null} */ (content.querySelector("[autofocus]"));
  (wanted ?? (focused ? (document.getElementById(focused) ?? part("content")) : null))?.focus({
    preventScroll: true,
  });
  watchRun();
};

window.addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  complain(event.reason);
});
window.addEventListener("hashchange", () => desk.draw());
window.addEventListener("focus", catchUp);
// A file that misses the drop zone must not replace the desk.
for (const event of ["dragover", "drop"])
  window.addEventListener(event, (drag) => drag.preventDefault());
window.addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.target instanceof HTMLInputElement) return;
  if (document.querySelector("dialog") || (event.code !== "KeyZ" && event.code !== "KeyY")) return;
  event.preventDefault();
  travel(event.code === "KeyY" || event.shiftKey ? "redo" : "undo");
});

desk.state = await get("state");
const isNew = desk.state.revision === 0;
await (isNew && navigator.language.startsWith("ru") ? act("language", { tag: "ru" }) : refresh());
