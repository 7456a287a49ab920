// What the browser tests share: the binary, scratch folders, Chromium and screenshots.
//
// HORARIUM_BINARY names the binary. With SCREENSHOTS set to a folder, pictures are saved there.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { fileURLToPath } from "node:url";
import { launch } from "./chromium.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const BINARY = process.env.HORARIUM_BINARY ?? join(ROOT, "target/debug/horarium");
export const DESKTOP = { width: 1440, height: 900 };
export const PHONE = { width: 375, height: 740 };

const browser = await launch();
const top = mkdtempSync(join(tmpdir(), "horarium-"));
after(async () => {
  await browser.close();
  rmSync(top, { recursive: true, force: true });
});

export const scratch = () => mkdtempSync(join(top, "test-"));

/** Runs the binary, checks its exit status and returns what it printed. */
export function horarium(args, status = 0) {
  const run = spawnSync(BINARY, args, { encoding: "utf8" });
  assert.equal(run.status, status, run.stdout + run.stderr);
  return run.stdout;
}

/** Writes each table as a CSV file into a new folder, and returns their paths. */
export function csvFiles(tables) {
  const folder = join(scratch(), "input");
  mkdirSync(folder);
  const line = (row) => row.map((cell) => `"${String(cell).replaceAll('"', '""')}"`).join(",");
  return Object.entries(tables).map(([name, rows]) => {
    writeFileSync(join(folder, `${name}.csv`), rows.map(line).join("\n"));
    return join(folder, `${name}.csv`);
  });
}

/**
 * A page that fails its test on a script's error, a blocked resource, or a request to anywhere but
 * `home`.
 */
export async function openPage(t, home, options = {}) {
  const context = await browser.newContext({ viewport: DESKTOP, locale: "en-GB", ...options });
  const complaints = [];
  context.on("weberror", (error) => complaints.push(error.error().message));
  context.on(
    "console",
    (message) => /Content Security Policy/.test(message.text()) && complaints.push(message.text()),
  );
  context.on(
    "request",
    (request) =>
      !request
        .url()
        .replace(/^blob:/, "")
        .startsWith(home) && complaints.push(request.url()),
  );
  t.after(async () => {
    await context.close();
    assert.deepEqual(complaints, []);
  });
  return context.newPage();
}

export async function screenshot(page, name) {
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
}
