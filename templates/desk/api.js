// Talks to the server, and holds the last state that it sent. src/serve/ defines what these types
// describe.
import { button, bullets, fill, h, part } from "./dom.js";
import { say, speak } from "./words.js";

/**
 * @typedef {{summary: string, edits: {cell: string, value: string | null}[]}} Repair
 * @typedef {{summary: string, reason: string | null, facts: string[], repairs: Repair[]}} Conflict
 * @typedef {Repair & {bent: string[]}} Nearest
 * @typedef {{status: "impossible" | "unknown", conflicts: Conflict[], assumed: string[],
 *   nearest: Nearest | null, outdated: boolean}} Failure
 * @typedef {{title: string, whom: string, units: number, cost: number}} RuleCost
 * @typedef {{label: string, subject: string, details: string, places: string[]}} Change
 * @typedef {{cost: number, costs: RuleCost[], plot: string | null, faults: string[],
 *   fault_count: number, pins: number, released: string[], changes: Change[] | null,
 *   change_count: number, has_calendars: boolean}} Timetable
 * @typedef {{name: string, meetings: number, groups: number, lecturers: number,
 *   rooms: number}} Counts
 * @typedef {{revision: number, language: string, folder: string, upload_limit: number,
 *   files: string[], counts: Counts | null, repairs: Repair[], failure: Failure | null,
 *   timetable: Timetable | null, states_timetable: boolean, running: boolean,
 *   trouble: string | null, undo: string | null, redo: string | null}} State
 */

/** A request that the server refused, or did not answer. */
export class Refusal extends Error {
  /** @param {{kind: string, message: string, details?: string[]}} answer */
  constructor({ kind, message, details = [] }) {
    super(message);
    this.kind = kind;
    this.details = details;
  }
}

export const desk = {
  state: /** @type {State} */ ({}),
  /** Shows the current state. */
  draw: async () => {},
};

/** @param {string} path @param {RequestInit} [request] */
async function call(path, request) {
  const response = await fetch(path, request).catch(() => {
    throw new Refusal({ kind: "offline", message: say("desk.offline") });
  });
  if (response.ok) return response;
  throw new Refusal(
    await response.json().catch(() => ({ kind: "other", message: response.statusText })),
  );
}

/** @param {string} name @param {Record<string, string | number | null | undefined>} query */
export async function get(name, query = {}) {
  const pairs = Object.entries(query).flatMap(([key, value]) =>
    (value ?? null) === null ? [] : [[key, String(value)]],
  );
  return (await call(`/api/${name}?${new URLSearchParams(pairs)}`)).json();
}

/** @param {State} state */
async function adopt(state) {
  desk.state = state;
  await speak(state.language);
  await desk.draw();
}

export const refresh = async () => adopt(await get("state"));

/** Catches up with what another tab has done, and says so. */
export async function catchUp() {
  const state = await get("state");
  const isNews =
    state.revision > desk.state.revision || (state.running && desk.state.running === false);
  if (!isNews || document.body.dataset.saving === "busy") return;
  if (!desk.state.running) toast(say("desk.other_tab"));
  await adopt(state);
}

/**
 * Each change names the revision that it was made on, so the server refuses one from a tab that is
 * behind.
 * @param {string} path
 * @param {RequestInit} request
 */
async function send(path, request) {
  const { dataset } = document.body;
  if (dataset.saving === "busy")
    throw new Refusal({ kind: "busy", message: say("desk.one_moment") });
  dataset.saving = "busy";
  try {
    const state = await (
      await call(`${path}revision=${desk.state.revision}`, { method: "POST", ...request })
    ).json();
    fill(part("alert"));
    await adopt(state);
    dataset.saving = "done";
  } catch (error) {
    dataset.saving =
      error instanceof Refusal && ["save", "offline"].includes(error.kind) ? "failed" : "done";
    if (error instanceof Refusal && error.kind === "stale") await refresh();
    throw error;
  }
}

/** @param {string} action @param {object} details */
export const act = (action, details = {}) =>
  send("/api/act?", {
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify({ action, ...details }),
  });

/**
 * The files go one after the other in the body, and their names and sizes in the address.
 * @param {File[]} files
 */
export async function upload(files) {
  if (files.reduce((sum, file) => sum + file.size, 0) > desk.state.upload_limit) {
    throw new Refusal({
      kind: "size",
      message: say("desk.too_large", { n: desk.state.upload_limit / 2 ** 20 }),
    });
  }
  const listed = encodeURIComponent(JSON.stringify(files.map((file) => [file.name, file.size])));
  await send(`/api/upload?files=${listed}&`, { body: new Blob(files) });
}

/** Fetches before saving, so that a refusal shows on the desk. @param {string} name */
export async function download(name) {
  toast(say("desk.preparing", { name }));
  const href = URL.createObjectURL(await (await call(`/download/${name}`)).blob());
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  toast(say("desk.downloaded", { name }));
}

/** Shows an error until it is dismissed or a later change succeeds. @param {unknown} error */
export function complain(error) {
  const details = error instanceof Refusal ? error.details : [];
  const text = h(
    "div",
    {},
    error instanceof Error ? error.message : String(error),
    details.length > 0 && bullets(details),
  );
  fill(
    part("alert"),
    h(
      "div",
      { class: "notice bad" },
      text,
      button(say("desk.dismiss"), () => fill(part("alert"))),
    ),
  );
}

/** @type {ReturnType<typeof setTimeout> | undefined} */
let toastTimer;

/** Says briefly what has happened, also to a screen reader. @param {string} text */
export function toast(text) {
  fill(part("toast"), h("p", { dir: "auto" }, text));
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => fill(part("toast")), 5000);
}

/** @param {string} step */
export const go = (step) => void (location.hash = step);
