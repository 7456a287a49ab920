// The desk asks what it cannot know about a sheet, and shows how it read the sheet.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { MARKUP, press, startDesk } from "./desk-support.js";
import { csvFiles, horarium, screenshot } from "./support.js";

const NO_HEADER = [
  ["CS-1", "Linear Algebra", 2, "Dr Ann Lee"],
  ["CS-2", `Modern History ${MARKUP}`, 3, "Prof. Bo Wu"],
];

const cell = (page, row, column) => page.locator(`.picture td[data-at="${row}-${column}"]`).first();
const isRead = (page) => page.getByRole("link", { name: "Next: generate" }).waitFor();
const isAsking = (page) => page.locator("#questions").waitFor();

test("a question comes first beside its cells; one click answers it, one withdraws", async (t) => {
  const desk = await startDesk(t, csvFiles({ load: NO_HEADER }));
  const page = await desk.open();
  await isAsking(page);
  await screenshot(page, "1-question");
  assert.equal(await page.locator(".card").first().getAttribute("id"), "questions");
  assert.doesNotMatch(await page.locator("main").innerText(), /--draft/);
  assert.equal(await cell(page, 2, 1).innerText(), NO_HEADER[1][1]);
  assert.equal(await cell(page, 1, 3).getAttribute("data-letter"), "L");
  assert.ok(await page.locator("#questions td.outlined").count());
  horarium(["solve", desk.folder, "--first", "-o", join(desk.folder, "..", "out")], 2);

  await page.getByRole("button", { name: "most likely" }).click();
  await isRead(page);
  horarium(["solve", desk.folder, "--first", "-o", join(desk.folder, "..", "out")]);
  await page.keyboard.press("Control+z");
  await isAsking(page);
  await page.keyboard.press("Control+y");
  await isRead(page);
  await page.getByLabel("Language").selectOption("ru");
  await page.locator("#answers b", { hasText: /^Да/ }).waitFor();
  await press(page, "Отменить ответ");
  await page.getByRole("button", { name: "скорее всего" }).waitFor();
});

test("an answer serves for next week's renamed copy, and not for another file", async (t) => {
  const desk = await startDesk(t, csvFiles({ load: NO_HEADER }));
  await desk.act({ action: "answer", question: 0, option: 0 });
  const page = await desk.open("data");
  const grown = [...NO_HEADER, ["CS-3", "Technical Drawing", 1, "Dr Cy Diaz"]];
  await page.locator("input[type=file]").setInputFiles(csvFiles({ "load 2": grown }));
  await page.locator(".tiles div", { hasText: "Lecturers" }).getByText("3").waitFor();
  const reversed = grown.map((row) => row.toReversed());
  await page.locator("input[type=file]").setInputFiles(csvFiles({ "load 2": reversed }));
  await isAsking(page);
  assert.deepEqual((await desk.get("tables?sheet=&row=0")).answers, []);
});

test("an answer takes the place of an earlier choice of what its sheet holds", async (t) => {
  const desk = await startDesk(t, csvFiles({ load: NO_HEADER }));
  await desk.act({
    action: "correct",
    corrections: [{ sheet: "load", column: null, meaning: "lessons" }],
  });
  const { questions } = await desk.get("tables?sheet=&row=0");
  await desk.act({
    action: "answer",
    question: 0,
    option: questions[0].options.indexOf("No, leave this sheet out"),
  });
  assert.equal((await desk.get("tables?sheet=&row=0")).table.holds, "nothing");
});

test("only an option on offer is taken, and a project with no answers field opens", async (t) => {
  const desk = await startDesk(t, csvFiles({ load: NO_HEADER }));
  const { revision } = await desk.get("state");
  for (const action of [
    { action: "answer", question: 0, option: 9 },
    { action: "answer", question: 9, option: 0 },
    { action: "unanswer", at: 0 },
  ]) {
    assert.equal((await desk.act(action)).status, 404);
  }
  assert.equal((await desk.get("state")).revision, revision);
  await desk.kill();
  const path = join(desk.folder, "horarium-project.json");
  const history = JSON.parse(readFileSync(path, "utf8"));
  history.versions.forEach((version) => delete version.answers);
  writeFileSync(path, JSON.stringify(history));
  assert.equal(
    (await (await startDesk(t, [], desk.folder)).get("tables?sheet=&row=0")).question_count,
    1,
  );
});

test("any sheet's picture goes to a problem far down, and on from there", async (t) => {
  const lessons = Array.from({ length: 400 }, (_, at) => [
    `Subject ${at}`,
    `G${at}`,
    at === 250 ? "long" : 1,
  ]);
  const tables = {
    Lessons: [["subject", "groups", "duration"], ...lessons],
    Rooms: [["name"], ["R1"]],
  };
  const page = await (await startDesk(t, csvFiles(tables))).open();
  await press(page, "Picture of the sheet");
  await cell(page, 1, 0).waitFor();
  await press(page, "Lessons!C252");
  await page.locator("#picture td.outlined", { hasText: "long" }).waitFor();
  const [frame, place] = [
    await page.locator("#picture").boundingBox(),
    await cell(page, 252, 2).boundingBox(),
  ];
  assert.ok(frame.y < place.y && place.y + place.height < frame.y + frame.height);
  assert.equal(await page.locator("#picture tbody tr").count(), 80);
  await screenshot(page, "1-picture");
  await press(page, "↓ Rows below");
  await cell(page, 350, 0).waitFor();
  await press(page, "Rooms");
  await page.locator('#picture td[data-tint="rooms"]', { hasText: "R1" }).waitFor();
  await press(page, "Columns");
  await page.getByLabel("What column A holds").waitFor();
});

test("a proof that rests on the assumed week says so once", async (t) => {
  const lessons = [
    ["subject", "groups", "lecturers", "per week"],
    ["Algebra", "G", "Ann", 18],
    ["Biology", "G", "Bo", 18],
  ];
  const page = await (await startDesk(t, csvFiles({ Lessons: lessons }))).open("generate");
  await press(page, "Generate");
  await page.locator("#assumed", { hasText: "6 periods a day" }).waitFor();
  assert.doesNotMatch(await page.locator(".cause").first().innerText(), /assumed/);
  await screenshot(page, "3-assumed");
});

test("a grid is pictured, and audited and mended as the timetable to start from", async (t) => {
  const grid = [
    ["Day", "Time", "CS-1", "CS-2"],
    ["Monday", "09:00-10:30", "Algebra, Dr Ann Lee, room 101", "Geometry, Dr Ann Lee, room 102"],
    ["Monday", "10:40-12:10", "History, Dr Bo Wu, room 101", "Drawing, Dr Cy Diaz, room 102"],
    ["Monday", "12:40-14:10", "Logic, Dr Di Roy, room 101", "Music, Dr Ed Fox, room 102"],
    ["Tuesday", "09:00-10:30", "Physics, Dr Cy Diaz, room 101", "Botany, Dr Bo Wu, room 102"],
    ["Tuesday", "10:40-12:10", "Latin, Dr Ed Fox, room 101", "Ethics, Dr Di Roy, room 102"],
    ["Tuesday", "12:40-14:10", "", ""],
  ];
  const desk = await startDesk(t, csvFiles({ week: grid }));
  const page = await desk.open();
  const tints = [cell(page, 2, 0), cell(page, 1, 2), cell(page, 2, 2)].map((it) =>
    it.getAttribute("data-tint"),
  );
  assert.deepEqual(await Promise.all(tints), ["times", "groups", "lessons"]);
  await press(page, "Start from this timetable");
  await page.locator("#faults", { hasText: "Ann Lee" }).waitFor();
  await press(page, "Mend with the fewest moves");
  await page.getByRole("heading", { name: "The timetable is ready" }).waitFor();
  assert.equal((await desk.get("state")).timetable.change_count, 1);
});
