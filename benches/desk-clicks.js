// Clicks through a desk's weeks and meetings for desk.py, and prints the milliseconds that each
// took as JSON.
import { launch } from "../tests/browser/chromium.js";

const [address, samples] = [process.argv[2], Number(process.argv[3])];
const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
await page.goto(`${address}#adjust`);

/** Runs in the page: clicks an element, and times until a new one that matches `awaited` is drawn.
 * @param {HTMLElement} element @param {string} awaited */
async function timeClick(element, awaited) {
  const [before, start] = [document.querySelector(awaited), performance.now()];
  element.click();
  do await new Promise(requestAnimationFrame);
  while ([null, before].includes(document.querySelector(awaited)));
  await new Promise((drawn) => setTimeout(drawn));
  return performance.now() - start;
}

/** @type {{view: number[], hints: number[]}} */
const timings = { view: [], hints: [] };
for (const section of ["groups", "lecturers", "rooms"]) {
  await page.locator(`#tab-${section}`).click();
  const names = page.locator(`#names-${section} a:not([aria-current])`);
  await names.first().waitFor();
  const count = await names.count();
  for (let sample = 0; sample < samples; sample++) {
    timings.view.push(
      await names.nth(Math.floor((sample * count) / samples)).evaluate(timeClick, ".board"),
    );
    const meeting = page.locator(".board .meeting").first();
    if (await meeting.count()) timings.hints.push(await meeting.evaluate(timeClick, ".target"));
  }
}
await browser.close();
console.log(JSON.stringify(timings));
