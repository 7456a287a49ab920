// Step 2: start a search, watch its cost fall, and stop it.
import { act, desk, get, refresh } from "./api.js";
import { actions, button, fill, h, heading, link, primary, select, table } from "./dom.js";
import { faults, showOutcome, solve, statedTimetable, tiles, withoutData } from "./notices.js";
import { number, say } from "./words.js";

/**
 * @typedef {{running: boolean, seconds: number, stage: string, cost: number | null,
 *   plot: string | null}} Progress
 */

const POLL_MS = 250;
/** The seconds that a search may take. Empty leaves it to the solver. */
let effort = "";
let watching = false;

export function generateStep() {
  return withoutData() ?? (desk.state.running ? runningView() : restingView());
}

/** The server draws the plot, as it does for the quality page. @param {string | null} address */
const plot = (address) =>
  address && h("img", { class: "plot", src: address, alt: say("pages.progress") });

function runningView() {
  const stop = button(say("desk.stop"), () => act("stop"), { id: "stop", class: "button primary" });
  return h(
    "div",
    {},
    heading(say("desk.running"), say("desk.running_lead"), stop),
    h(
      "section",
      { class: "card" },
      h("progress", { "aria-label": say("desk.running") }),
      h("div", { id: "progress" }),
    ),
  );
}

/** @param {Progress} progress */
async function showProgress({ seconds, stage, cost, plot: address }) {
  const picture = plot(address);
  // Showing the picture only once it has loaded keeps the page from flickering.
  if (picture) await picture.decode().catch(() => {});
  const place = document.getElementById("progress");
  if (!place) return;
  fill(
    place,
    h("h2", {}, stage),
    tiles([
      [number(Math.floor(seconds)), say("desk.seconds")],
      [cost === null ? "–" : number(cost), say("pages.cost")],
    ]),
    picture,
  );
}

/** Follows the run, if there is one, and then shows how it ended. */
export async function watchRun() {
  if (watching || !desk.state.running) return;
  watching = true;
  try {
    for (let progress = await get("progress"); progress.running; progress = await get("progress")) {
      await showProgress(progress);
      await new Promise((resume) => setTimeout(resume, POLL_MS));
    }
  } finally {
    watching = false;
  }
  await refresh();
  if (location.hash === "#generate") showOutcome();
}

function restingView() {
  const { timetable, failure, trouble } = desk.state;
  /** @type {[string, string][]} */
  const efforts = ["", "30", "120", "600"].map((seconds) => [
    seconds,
    say(`desk.effort_${seconds || "quick"}`),
  ]);
  const start = () => solve({ seconds: Number(effort) || null }, "generate");
  const controls = [
    select(efforts, effort, (value) => (effort = value), {
      id: "effort",
      "aria-label": say("desk.effort"),
    }),
    timetable
      ? button(say("desk.generate_again"), start, { id: "generate" })
      : primary(say("desk.generate"), start, { id: "generate" }),
  ];
  const troubles = [
    trouble && h("p", { class: "notice bad" }, trouble),
    failure &&
      h(
        "p",
        { class: "notice warn" },
        say("desk.last_run_failed"),
        " ",
        h("a", { href: "#mend" }, say("desk.to_mend")),
      ),
  ];
  if (!timetable) {
    const invitation = [
      h("h1", {}, say("desk.ready")),
      h("p", { class: "lead" }, say("desk.ready_lead")),
      actions(...controls),
    ];
    return h(
      "div",
      {},
      troubles,
      statedTimetable(),
      h("section", { class: "card empty" }, invitation),
    );
  }
  const valid = timetable.fault_count === 0;
  const forward = link(say("desk.to_adjust"), "#adjust", { class: "button primary" });
  const title = heading(
    say(valid ? "desk.solved" : "desk.outdated"),
    say(valid ? "pages.quality_lead" : "desk.outdated_lead"),
    ...controls,
    forward,
  );
  return h("div", {}, title, troubles, faults("generate"), result(timetable));
}

/** @param {import("./api.js").Timetable} timetable */
function result({ cost, costs, pins, plot: address }) {
  const rows = costs.map((rule) => [rule.title, rule.whom, number(rule.units), number(rule.cost)]);
  const figures = tiles([
    [number(desk.state.counts?.meetings ?? 0), say("pages.flat_sheet")],
    [number(cost), say("pages.cost")],
    [number(pins), say("desk.pins")],
  ]);
  return h(
    "div",
    { class: "halves" },
    h(
      "section",
      { class: "card" },
      figures,
      address && h("h2", {}, say("pages.progress")),
      plot(address),
    ),
    rows.length > 0 &&
      h(
        "section",
        { class: "card" },
        h("h2", {}, say("pages.by_rule")),
        table([say("pages.rule"), say("pages.for"), say("pages.units"), say("pages.cost")], rows),
      ),
  );
}
