// The shape of the week and the term, which a dispatcher's own spreadsheet seldom states.
import { act, desk, toast } from "./api.js";
import { actions, h } from "./dom.js";
import { say } from "./words.js";

/** @typedef {[key: string, value: string, proposed: string | null]} Setting */

/** @type {Record<string, string>} */
const EXAMPLES = {
  "time zone": Intl.DateTimeFormat().resolvedOptions().timeZone,
  holidays: "2026-11-04; 2026-12-25",
};

/** @param {Setting[]} settings */
export function term(settings) {
  const disabled = desk.state.running;
  const inputs = settings.map(([key, value, proposed]) =>
    h("input", {
      id: `setting-${key}`,
      type: key === "start" ? "date" : "text",
      value: proposed ?? value,
      placeholder: EXAMPLES[key],
      disabled,
    }),
  );
  const field = (/** @type {Setting} */ [key, , proposed], /** @type {number} */ at) =>
    h(
      "label",
      { class: ["periods", "holidays"].includes(key) && "wide" },
      say(`desk.setting_${key.replace(" ", "_")}`),
      proposed !== null && h("span", { class: "badge warn" }, say("desk.proposed")),
      inputs[at],
    );
  const submit = async (/** @type {Event} */ event) => {
    event.preventDefault();
    const changed = settings.flatMap(([key, value], at) =>
      inputs[at].value === value ? [] : [[key, inputs[at].value]],
    );
    await act("settings", { settings: Object.fromEntries(changed) });
    if (desk.state.counts) toast(say("desk.did_settings"));
    else window.scrollTo(0, 0);
  };
  return h(
    "form",
    { class: "card", id: "term", submit },
    h("h2", {}, say("desk.term")),
    h("p", { class: "muted" }, say("desk.term_lead")),
    h("div", { class: "fields" }, settings.map(field)),
    actions(h("button", { class: "button", id: "save-term", disabled }, say("desk.save_term"))),
  );
}
