// The published pages, opened from a folder: on a desktop, on a phone, in print and by keyboard.
import assert from "node:assert/strict";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { PHONE, csvFiles, horarium, openPage, scratch, screenshot } from "./support.js";

const MARKUP = "<script>document.title='x'</script><img src=x>";

function tables({ language = "en", algebra = "Mon 1" } = {}) {
  return {
    Settings: [
      ["key", "value"],
      ["periods", "09:00-10:30; 10:40-12:10; 13:00-14:30"],
      ["start", "2026-09-07"],
      ["language", language],
    ],
    Groups: [
      ["name", "part of", "split"],
      ["G1", "", ""],
      ["G1a", "G1", "lab"],
      ["G1b", "G1", "lab"],
      ["../x", "", ""],
      ["A", "", ""],
      ["a", "", ""],
      ["А", "", ""],
    ],
    Rooms: [["name"], ["R1"], ["R2"]],
    Lessons: [
      ["id", "subject", "groups", "lecturers", "duration", "weeks", "pinned"],
      [1, "Algebra", "G1; A", "Ann", 1, "all", algebra],
      [2, "Odd one", "G1", "Ann", 1, "odd", "Tue 1"],
      [3, "Even one", "G1", "Bo", 1, "even", "Tue 1"],
      [4, "Lab a", "G1a", "Ann", 2, "all", "Wed 1"],
      [5, "Lab b", "G1b", "Bo", 2, "all", "Wed 1"],
      [6, MARKUP, "../x", "د. ليلى حسن", 1, "all", "Thu 1"],
    ],
  };
}

function publish(settings, flags = [], status = 0) {
  const out = join(scratch(), "out");
  horarium(["solve", ...csvFiles(tables(settings)), "--first", "-o", out, ...flags], status);
  return out;
}

const site = publish();
const filesIn = (out) => readdirSync(out, { recursive: true });

async function visit(t, out, name, options) {
  const page = await openPage(t, pathToFileURL(out).href, options);
  await page.goto(pathToFileURL(join(out, "index.html")).href);
  if (name) await page.getByRole("link", { name, exact: true }).first().click();
  await page.waitForLoadState();
  return page;
}

test("a week shows odd above even, subgroups side by side and a long meeting whole", async (t) => {
  const page = await visit(t, site, "G1");
  const card = (subject) => page.locator("table .meeting", { hasText: subject });
  const [odd, even, labA, labB] = await Promise.all(
    ["Odd one", "Even one", "Lab a", "Lab b"].map((name) => card(name).boundingBox()),
  );
  assert.ok(odd.x === even.x && odd.y < even.y && labA.y === labB.y && labA.x < labB.x);
  assert.match(await card("Odd one").innerText(), /odd weeks/);
  const second = await page.getByRole("rowheader", { name: "10:40" }).boundingBox();
  assert.ok(labA.y < second.y && labA.y + labA.height > second.y + second.height / 2);
  await screenshot(page, "pages-week");
  await card("Lab b").getByRole("link", { name: "Bo" }).click();
  assert.equal(await page.locator("h1").innerText(), "Bo");
});

test("search and every page on the way work by keyboard", async (t) => {
  const page = await visit(t, site);
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  while (!(await page.getByRole("searchbox").evaluate((box) => box === document.activeElement)))
    await page.keyboard.press("Tab");
  await page.keyboard.type("AN");
  assert.deepEqual(await page.locator(".directory a:visible").allInnerTexts(), ["Ann"]);
  await page.keyboard.press("Enter");
  await page.getByRole("table", { name: "Ann" }).waitFor();
  assert.equal(await page.getByRole("columnheader").count(), 6);
});

test("every page fits a phone, and every link leads to a file", async (t) => {
  const page = await visit(t, site, "G1", { viewport: PHONE });
  assert.deepEqual(await page.locator(".agenda h2:visible").allInnerTexts(), ["Mon", "Tue", "Wed"]);
  await screenshot(page, "pages-phone");
  for (const name of filesIn(site).filter((file) => file.endsWith(".html"))) {
    await page.goto(pathToFileURL(join(site, name)).href);
    assert.equal(
      await page.evaluate(() => document.documentElement.scrollWidth),
      PHONE.width,
      name,
    );
    for (const address of await page
      .locator("a")
      .evaluateAll((links) => links.map((link) => link.href))) {
      assert.ok(existsSync(new URL(address)), `${name} links to ${address}`);
    }
  }
});

test("a week prints on one sheet of A4, lying", async (t) => {
  const page = await visit(t, site, "G1");
  const pdf = (await page.pdf({ preferCSSPageSize: true })).toString("latin1");
  const sheets = [...pdf.matchAll(/MediaBox \[0 0 (\d+)\S* (\d+)/g)].map((size) =>
    size.slice(1).map((points) => Math.round(points / 28.35)),
  );
  assert.deepEqual(sheets, [[30, 21]]);
});

test("users' names stay text, stay inside the folder and get files of their own", async (t) => {
  const page = await visit(t, site, "../x");
  assert.equal(await page.locator("table .subject").innerText(), MARKUP);
  assert.equal(await page.locator("main script, main img").count(), 0);
  assert.equal(
    await page
      .getByRole("link", { name: "ليلى" })
      .evaluate((link) => getComputedStyle(link).direction),
    "rtl",
  );
  assert.deepEqual(readdirSync(dirname(site)), ["out"]);
  const pages = readdirSync(join(site, "groups")).filter((file) => file.endsWith(".html"));
  assert.equal(new Set(pages.map((file) => file.toLowerCase())).size, 7);
});

test("the faculty grid has a column for each group and none for its halves", async (t) => {
  const page = await visit(t, site, "Faculty grid");
  const headings = await page
    .getByRole("table", { name: "Mon" })
    .locator("thead a")
    .allInnerTexts();
  assert.deepEqual(headings.toSorted(), ["../x", "A", "G1", "a", "А"]);
});

test("a change is listed for the whole and for those concerned, and for nobody else", async (t) => {
  const out = publish({ algebra: "Fri 2" }, ["--from", join(site, "timetable.csv")]);
  const { changes } = JSON.parse(readFileSync(join(out, "result.json")));
  assert.deepEqual(
    changes.map(({ lesson, from, to }) => [lesson, from.day, to.day]),
    [["1", "Mon", "Fri"]],
  );
  const page = await visit(t, out, "Changes");
  assert.match(await page.locator("tbody").innerText(), /Algebra.*Mon, period 1.*Fri, period 2/s);
  assert.equal(await page.locator(".directory a", { hasText: "Bo" }).count(), 0);
  await page.getByRole("link", { name: "G1b" }).click();
  assert.match(await page.locator("table.list").innerText(), /Algebra/);
});

test("the pages speak Russian, with its plurals, when the settings say so", async (t) => {
  const page = await visit(t, publish({ language: "ru" }), "G1");
  assert.equal(await page.locator("html").getAttribute("lang"), "ru");
  assert.match(await page.locator("main").innerText(), /5 занятий.*нечётные недели/s);
});

test("every page of a partial timetable says that it is a draft", async (t) => {
  const page = await visit(t, publish({ algebra: "Tue 1" }, [], 1), "Ann");
  assert.match(await page.locator(".notice").innerText(), /This is a draft/);
});
