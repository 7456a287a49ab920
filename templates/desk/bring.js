// The place to drop a spreadsheet on.
import { desk, upload } from "./api.js";
import { actions, button, h } from "./dom.js";
import { say } from "./words.js";

/**
 * A button that opens the file chooser, with its hidden input.
 * @param {string} label
 * @param {() => unknown} then What to do once the files are read.
 * @param {string} look
 */
export function chooser(label, then, look = "button") {
  const change = () => bring(input.files, then).finally(() => (input.value = ""));
  /** @type {HTMLInputElement} */
  const input = h("input", { type: "file", multiple: true, hidden: true, change });
  return h(
    "span",
    {},
    input,
    button(label, () => input.click(), { class: look, disabled: desk.state.running }),
  );
}

/** @param {FileList | null | undefined} files @param {() => unknown} then */
async function bring(files, then) {
  if (!files?.length) return;
  await upload([...files]);
  await then();
}

/** Lets an element take dropped files. @param {HTMLElement} element @param {() => unknown} then */
export function takingFiles(element, then) {
  element.addEventListener("dragover", () => element.classList.add("over"));
  element.addEventListener("dragleave", () => element.classList.remove("over"));
  element.addEventListener("drop", (event) => {
    element.classList.remove("over");
    return bring(event.dataTransfer?.files, then);
  });
  return element;
}

/**
 * @param {string} title
 * @param {() => unknown} then
 * @param {...HTMLElement} others Further buttons.
 */
export function dropZone(title, then, ...others) {
  const zone = h(
    "section",
    { class: "drop" },
    h("h2", {}, title),
    h("p", { class: "muted" }, say("desk.formats")),
    actions(chooser(say("desk.choose_file"), then, "button primary"), ...others),
  );
  return takingFiles(zone, then);
}
