// Starts a desk for one test, and a small faculty whose timetable is easy to reason about.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { BINARY, csvFiles, openPage, scratch } from "./support.js";

/** A desk on a free port. `kill` ends it at once, as a power cut would. */
export async function startDesk(t, inputs = [], folder = join(scratch(), "project")) {
  const args = ["serve", ...inputs, "--project", folder, "--port", "0", "--no-open"];
  const server = spawn(BINARY, args, { stdio: ["ignore", "pipe", "inherit"] });
  const ended = once(server, "exit");
  const kill = () => server.kill("SIGKILL") && ended;
  t.after(kill);
  const [greeting] = await Promise.race([once(server.stdout, "data"), ended]);
  const address = String(greeting).match(/http:\S+/)[0];
  const get = async (path) => (await fetch(`${address}api/${path}`)).json();
  const act = async (action) => {
    const { revision } = await get("state");
    const request = {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(action),
    };
    return fetch(`${address}api/act?revision=${revision}`, request);
  };
  const open = async (step = "") => {
    const page = await openPage(t, address);
    await page.goto(`${address}#${step}`);
    return page;
  };
  return { address, folder, kill, get, act, open };
}

export const MARKUP = "<img src=x onerror=alert(1)>";

/** One group with three lessons in two days of three periods. Ann cannot come on Tuesday's last. */
export const smallFaculty = ({ ann = "Tue 3", bo = "" } = {}) =>
  csvFiles({
    Settings: [
      ["key", "value"],
      ["days", "Mon; Tue"],
      ["periods", 3],
    ],
    Rooms: [["name"], ["R1"], ["R2"]],
    Lecturers: [
      ["name", "unavailable"],
      ["Ann", ann],
      ["Bo", bo],
      ["Cy", ""],
    ],
    Lessons: [
      ["id", "subject", "groups", "lecturers"],
      ["a", "Algebra", "G", "Ann"],
      ["b", "Biology", "G", "Bo"],
      ["c", MARKUP, "G", "Cy"],
    ],
  });

/**
 * A desk with the small faculty solved: Algebra, Biology and the third lesson on Monday, in that
 * order and unpinned.
 */
export async function arrangedDesk(t) {
  const inputs = smallFaculty();
  const desk = await startDesk(t, inputs);
  await desk.act({ action: "solve", seconds: 1 });
  while ((await desk.get("progress")).running)
    await new Promise((resume) => setTimeout(resume, 50));
  for (const [period, lesson] of ["a", "b", "c"].entries()) {
    await desk.act({ action: "move", lesson, n: 1, day: 0, period, force: true });
  }
  for (const lesson of ["a", "b", "c"])
    await desk.act({ action: "pin", lesson, n: 1, pinned: false });
  return { ...desk, inputs };
}

export const card = (page, subject) => page.locator(".board .meeting", { hasText: subject });

/** Waits until a meeting's card is at a day and period, both counted from 0. */
export const cardAt = (page, subject, time) =>
  page.locator(`.meeting[data-at="${time}"]`, { hasText: subject }).waitFor();

export const target = (page, time) => page.locator(`.target[data-time="${time}"]`);

export const press = (page, name) =>
  page.getByRole("button", { name, exact: true }).first().click();
