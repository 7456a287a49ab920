// The six steps of the desk, as a dispatcher goes through them.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  MARKUP,
  arrangedDesk,
  card,
  cardAt,
  press,
  smallFaculty,
  startDesk,
  target,
} from "./desk-support.js";
import { csvFiles, horarium, scratch, screenshot } from "./support.js";

const step = (page, name) => page.locator("#steps").getByRole("link", { name }).click();
const heading = (page, name) =>
  page.getByRole("heading", { name }).first().waitFor({ timeout: 90_000 });

async function download(page, label) {
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, label)]);
  const path = join(scratch(), file.suggestedFilename());
  await file.saveAs(path);
  return path;
}

test("the impossible example goes through all six steps", async (t) => {
  const desk = await startDesk(t);
  const page = await desk.open();
  await heading(page, "From your spreadsheet");
  await screenshot(page, "0-welcome");
  await press(page, "Try an impossible example");
  await heading(page, "How it was read");
  await screenshot(page, "1-data");

  await page.getByRole("link", { name: "Next: generate" }).click();
  await page.getByLabel("How long to improve").selectOption("120");
  await press(page, "Generate");
  await heading(page, "No timetable is possible");
  await screenshot(page, "3-mend");
  const report = await (await fetch(`${desk.address}report.html`)).text();
  assert.match(report, /<h1/);
  await page
    .getByRole("button", { name: /^Apply/ })
    .first()
    .click();
  await heading(page, "The timetable is ready");

  await page.getByLabel("How long to improve").selectOption("600");
  await press(page, "Generate again");
  await page.locator("#progress img").waitFor();
  await screenshot(page, "2-running");
  await press(page, "Stop and keep the best");
  await heading(page, "The timetable is ready");
  await screenshot(page, "2-generated");
  await step(page, "Mend");
  const corrected = await download(page, "Download the corrected workbook");

  await step(page, "Adjust");
  for (const meeting of await page
    .locator(".board .meeting")
    .first()
    .waitFor()
    .then(() => page.locator(".board .meeting").all())) {
    await meeting.click();
    await page.locator(".target.here").waitFor();
    if (await page.locator(".target.free").count()) break;
    await page.keyboard.press("Escape");
  }
  await screenshot(page, "4-adjust");
  await page.locator(".target.free").first().click();
  await page.getByText("1 pinned").waitFor();

  await step(page, "Publish");
  await heading(page, "Web site");
  await screenshot(page, "5-publish");
  horarium(["verify", corrected, "--timetable", await download(page, "Download timetable.xlsx")]);
  assert.ok(readFileSync(await download(page, "Download site.zip")).includes("faculty/1.html"));
  assert.ok(readFileSync(await download(page, "Download calendars.zip")).includes(".ics"));

  await step(page, "Next week");
  await heading(page, "Drop the changed spreadsheet");
  await page.locator("input[type=file]").setInputFiles(corrected);
  await page.getByText("Nothing has changed").waitFor({ timeout: 90_000 });
  assert.equal((await desk.get("state")).timetable.pins, 1);
  horarium(["verify", desk.folder]);
});

test("a problem shows beside its cell, and a column is corrected from its list", async (t) => {
  const page = await (await startDesk(t)).open();
  await page.locator("input[type=file]").setInputFiles(
    csvFiles({
      Lessons: [
        ["subject", "groups", "duration", "xyz"],
        ["Algebra", "G", "long", "Ann"],
        ["Biology", "G", "1", "Bo"],
      ],
    }),
  );
  assert.match(await page.locator("td.error").innerText(), /^long\s+.*"long"/);
  await screenshot(page, "1-problem");
  await page.getByLabel("What column C holds").selectOption({ label: "not used" });
  await page.getByRole("link", { name: "Next: generate" }).waitFor();
  await page.getByLabel("What column D holds").selectOption("lecturers");
  await page.locator(".tiles div", { hasText: "Lecturers" }).getByText("2").waitFor();
});

test("bells and a start set on the desk give calendars, also with next week's file", async (t) => {
  const desk = await arrangedDesk(t);
  const page = await desk.open("publish");
  await page.getByRole("link", { name: "Go to the data" }).click();
  await page.getByLabel("Periods in a day").fill("08:00-09:30; 10:00-11:30; 12:00-13:30");
  await page.getByLabel("A date in week 1").fill("2026-09-08");
  await press(page, "Save these settings");
  await page.getByText("The settings are saved").waitFor();
  await page.locator("input[type=file]").setInputFiles(smallFaculty({ bo: "Tue" }));
  await page.locator('#undo[title^="bringing in"]').waitFor();
  await page.goto(`${desk.address}preview/index.html`);
  const group = await page
    .getByRole("link", { name: "G", exact: true })
    .evaluate((link) => link.href);
  assert.match(
    await (await fetch(group.replace(/html$/, "ics"))).text(),
    /DTSTART:20260907T080000/,
  );
});

test("a spreadsheet of other lessons starts with no timetable and no changes", async (t) => {
  const desk = await arrangedDesk(t);
  const page = await desk.open("data");
  await page.locator("input[type=file]").setInputFiles(
    csvFiles({
      Lessons: [
        ["subject", "groups"],
        ["Latin", "H"],
      ],
    }),
  );
  await heading(page, /^Lessons.csv$/);
  await step(page, "Generate");
  await press(page, "Generate");
  await heading(page, "The timetable is ready");
  assert.equal((await desk.get("state")).timetable.changes, null);
});

test("a repair can be taken back, and the user's file never changes", async (t) => {
  const inputs = smallFaculty({ ann: "Mon; Tue" });
  const before = inputs.map((path) => readFileSync(path));
  const page = await (await startDesk(t, inputs)).open("generate");
  await press(page, "Generate");
  await press(page, "Apply and run again");
  await heading(page, "The timetable is ready");
  await step(page, "Mend");
  await press(page, "Take back");
  await page.locator("#applied").waitFor({ state: "detached" });
  await step(page, "Adjust");
  assert.match(await page.locator("#faults").innerText(), /Ann is unavailable/);
  assert.deepEqual(
    inputs.map((path) => readFileSync(path)),
    before,
  );
});

test("one click accepts the nearest timetable, and its changes can be taken back", async (t) => {
  const page = await (await startDesk(t, smallFaculty({ ann: "Mon; Tue" }))).open("generate");
  await press(page, "Generate");
  await heading(page, "The nearest timetable");
  assert.match(await page.locator("#nearest").innerText(), /Free Ann on/);
  await screenshot(page, "3-nearest");
  await press(page, "Accept it");
  await page.locator(".board .meeting").first().waitFor();
  assert.equal(await page.locator("#faults").count(), 0);
  await step(page, "Mend");
  await press(page, "Take back");
  await page.locator("#applied").waitFor({ state: "detached" });
  await step(page, "Adjust");
  assert.match(await page.locator("#faults").innerText(), /Ann is unavailable/);
});

test("a meeting is moved by keyboard alone, and the move is undone and redone", async (t) => {
  const page = await (await arrangedDesk(t)).open("adjust");
  assert.equal(await card(page, MARKUP).locator(".subject").innerText(), MARKUP);
  while (!(await card(page, "Algebra").evaluate((it) => it === document.activeElement)))
    await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await page.locator(".target.here:focus").waitFor();
  const said = [];
  for (const key of ["ArrowDown", "ArrowRight", "ArrowDown", "ArrowUp"]) {
    await page.keyboard.press(key);
    said.push(await page.locator(":focus").getAttribute("aria-label"));
  }
  assert.match(
    said.join("\n"),
    /Mon, period 2.*Biology.*\nTue, period 2. Free. The cost changes by \+.*\nTue, period 3.*Ann/,
  );
  await page.keyboard.press("Enter");
  await cardAt(page, "Algebra", "1-1");
  assert.match(await page.locator(":focus").innerText(), /pinned\s+Algebra/);
  await page.keyboard.press("Control+z");
  await cardAt(page, "Algebra", "0-0");
  await page.keyboard.press("Control+y");
  await cardAt(page, "Algebra", "1-1");
});

test("dragging onto a taken period offers the shortest chain of moves", async (t) => {
  const desk = await arrangedDesk(t);
  const page = await desk.open("adjust");
  const over = await card(page, "Biology").boundingBox();
  await card(page, "Algebra").hover();
  await page.mouse.down();
  await page.mouse.move(over.x + 20, over.y + 20, { steps: 4 });
  await target(page, "0-1").waitFor();
  await page.mouse.up();
  await page.getByRole("dialog").getByText("2 moves make room").waitFor();
  await screenshot(page, "4-chain");
  await press(page, "Make these moves");
  await cardAt(page, "Algebra", "0-1");
  assert.equal((await desk.get("state")).timetable.fault_count, 0);
});

test("a clash needs insisting on, blocks publishing, and is mended around the pin", async (t) => {
  const desk = await arrangedDesk(t);
  const page = await desk.open("adjust");
  await card(page, "Algebra").click();
  await target(page, "0-1").click();
  await press(page, "Place it anyway…");
  await page.getByRole("dialog").getByText("G is booked twice").waitFor();
  assert.equal((await desk.get("state")).timetable.fault_count, 0);
  await press(page, "Save it with the fault");
  await page.locator("#faults").waitFor();
  await screenshot(page, "4-clash");
  assert.equal((await fetch(`${desk.address}download/site.zip`)).status, 409);
  horarium(["verify", desk.folder], 1);
  await press(page, "Mend with the fewest moves");
  await page.locator(".board:not(:has(.faulty))").waitFor();
  await cardAt(page, "Algebra", "0-1");
  await cardAt(page, MARKUP, "0-2");
});

test("a changed room is pinned, and holds in a new run on the desk or by command", async (t) => {
  const desk = await arrangedDesk(t);
  const page = await desk.open("adjust");
  await card(page, "Biology").click();
  const room = await page.getByLabel("Free rooms").inputValue();
  await press(page, "Change room");
  await card(page, room).filter({ hasText: "pinned" }).waitFor();
  await press(page, "Solve again around the pins");
  await page.locator('#undo[title="a run of the search"]').waitFor();
  await cardAt(page, room, "0-1");
  const out = scratch();
  horarium(["solve", desk.folder, "--first", "--formats", "json", "-o", out]);
  const biology = JSON.parse(readFileSync(join(out, "result.json"))).meetings[1];
  assert.deepEqual([biology.day, biology.period, biology.rooms], [1, 2, [room]]);
});

test("a newer file moves little, keeps a move by hand and tells of a lost pin", async (t) => {
  const desk = await arrangedDesk(t);
  await desk.act({ action: "move", lesson: "a", n: 1, day: 1, period: 0 });
  const page = await desk.open("next_week");
  await page.locator("input[type=file]").setInputFiles(smallFaculty({ bo: "Mon" }));
  await heading(page, "1 change since");
  assert.match(
    await page.locator("#changes tbody").innerText(),
    /^Biology.*Mon, period 2.*Tue, period [23]/s,
  );
  assert.equal((await desk.get("state")).timetable.pins, 1);
  await screenshot(page, "6-next-week");
  await page.locator("input[type=file]").setInputFiles(smallFaculty({ bo: "Mon", ann: "Tue" }));
  await page.locator(".notice.warn", { hasText: "Algebra (Tue, period 1)" }).waitFor();
});

test("the desk and its pages switch to Russian", async (t) => {
  const desk = await arrangedDesk(t);
  const page = await desk.open("publish");
  await page.getByLabel("Language").selectOption("ru");
  await heading(page, "Публикация");
  await page.goto(`${desk.address}preview/index.html`);
  await page.getByPlaceholder("Найти группу").waitFor();
});
