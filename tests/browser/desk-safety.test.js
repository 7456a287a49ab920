// The desk keeps every acknowledged change, says when it cannot, and answers only its own page.
import assert from "node:assert/strict";
import { once } from "node:events";
import { mkdirSync, readFileSync, rmdirSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import { arrangedDesk, card, cardAt, startDesk, target } from "./desk-support.js";
import { horarium } from "./support.js";

/** Unlike `fetch`, this sends any header and any path as given. */
async function ask(desk, path, { method = "GET", headers = {} } = {}) {
  const sent = request({
    host: "127.0.0.1",
    port: new URL(desk.address).port,
    path,
    method,
    headers,
  });
  sent.end();
  const [response] = await once(sent, "response");
  return {
    status: response.statusCode,
    headers: response.headers,
    text: (await response.toArray()).join(""),
  };
}

test("killed in the middle of changes, it restarts with the last acknowledged one", async (t) => {
  let desk = await arrangedDesk(t);
  const { inputs, folder } = desk;
  for (const lifetime of [60, 95, 130, 170, 215]) {
    let acknowledged = (await desk.get("state")).revision;
    const killed = new Promise((resume) => setTimeout(resume, lifetime)).then(desk.kill);
    // Each revision puts the meeting in the period that its number's parity names.
    const moveOnAndOn = async () => {
      for (;;) {
        const moved = await desk.act({
          action: "move",
          lesson: "a",
          n: 1,
          day: 1,
          period: (acknowledged + 1) % 2,
        });
        acknowledged = (await moved.json()).revision;
      }
    };
    await assert.rejects(moveOnAndOn, TypeError);
    await killed;
    desk = await startDesk(t, inputs, folder);
    const { revision, undo } = await desk.get("state");
    assert.ok([0, 1].includes(revision - acknowledged), `${revision} after ${acknowledged}`);
    const { cells } = await desk.get("week?section=lecturers&name=Ann");
    assert.equal(cells[0].period, undo.startsWith("moving") ? revision % 2 : 0);
  }
  assert.match((await desk.get("state")).undo, /^moving/);
});

test("a tab that is behind is told so, and overwrites nothing", async (t) => {
  const desk = await arrangedDesk(t);
  const page = await desk.open("adjust");
  await card(page, "Algebra").click();
  await target(page, "1-0").waitFor();
  await desk.act({ action: "move", lesson: "b", n: 1, day: 1, period: 0 });
  await target(page, "1-0").click();
  await page.getByRole("alert").getByText("changed in another tab").waitFor();
  await cardAt(page, "Biology", "1-0");
  await cardAt(page, "Algebra", "0-0");
});

test("a second desk on the same folder is refused", async (t) => {
  const desk = await startDesk(t);
  horarium(["serve", desk.folder, "--port", "0", "--no-open"], 2);
});

test("a failed save is shown, changes nothing, and can be tried again", async (t) => {
  const desk = await arrangedDesk(t);
  const page = await desk.open("adjust");
  const saved = readFileSync(join(desk.folder, "horarium-project.json"));
  mkdirSync(join(desk.folder, ".draft"));
  await card(page, "Algebra").click();
  await target(page, "1-0").click();
  await page.getByRole("alert").getByText("The change was not saved").waitFor();
  assert.ok(await page.getByText("Not saved", { exact: true }).isVisible());
  assert.deepEqual(readFileSync(join(desk.folder, "horarium-project.json")), saved);
  rmdirSync(join(desk.folder, ".draft"));
  await target(page, "1-0").click();
  await cardAt(page, "Algebra", "1-0");
});

test("it listens on loopback, refuses a foreign Host or Origin, sends its policy", async (t) => {
  const desk = await startDesk(t);
  assert.equal(new URL(desk.address).hostname, "127.0.0.1");
  assert.match(
    (await ask(desk, "/")).headers["content-security-policy"],
    /^default-src 'none'; script-src 'self';/,
  );
  assert.equal((await ask(desk, "/api/state", { headers: { Host: "example.org" } })).status, 403);
  assert.equal(
    (
      await ask(desk, "/api/act?revision=0", {
        method: "POST",
        headers: { Origin: "http://example.org" },
      })
    ).status,
    403,
  );
});

test("it serves no file by its path", async (t) => {
  const desk = await arrangedDesk(t);
  assert.equal((await ask(desk, "/preview/index.html")).status, 200);
  for (const start of ["/", "/desk/", "/download/", "/preview/"]) {
    for (const name of [
      "horarium-project.json",
      "../horarium-project.json",
      encodeURIComponent(desk.inputs[0]),
    ]) {
      assert.equal((await ask(desk, start + name)).status, 404, start + name);
    }
  }
});

test("an oversized upload is refused in plain words, by the page and by the server", async (t) => {
  const desk = await startDesk(t);
  const page = await desk.open();
  await page.locator(".drop").evaluate((zone) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(65 * 2 ** 20)], "huge.xlsx"));
    zone.dispatchEvent(new DragEvent("drop", { dataTransfer }));
  });
  await page.getByRole("alert").getByText("more than 64 MB").waitFor();
  const refusal = await ask(desk, "/api/upload?revision=0&files=[]", {
    method: "POST",
    headers: { "Content-Length": 2 ** 30 },
  });
  assert.equal(refusal.status, 413);
  assert.match(refusal.text, /more than 64 MB/);
});
