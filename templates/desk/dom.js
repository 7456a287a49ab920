// Builds elements. A string is always a text node, so users' text is never read as markup.

/** @typedef {Node | string | number | null | undefined | false} Child */
/**
 * @typedef {Record<string,
 *   string | number | boolean | null | undefined | ((event: any) => unknown)>} Attributes
 */

/**
 * An element with attributes and children. An attribute that is a function listens for the event of
 * that name.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {...(Child | Child[])} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value === true) element.setAttribute(name, "");
    else if (value !== false && value !== null && value !== undefined)
      element.setAttribute(name, String(value));
  }
  fill(element, ...children);
  return element;
}

/**
 * Replaces an element's children.
 * @param {Element} element
 * @param {...(Child | Child[])} children
 */
export function fill(element, ...children) {
  const shown = children
    .flat()
    .filter((child) => child !== null && child !== undefined && child !== false);
  element.replaceChildren(...shown.map((child) => (child instanceof Node ? child : String(child))));
}

/** An element of index.html. @param {string} id */
export const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} label @param {() => unknown} click @param {Attributes} more */
export const button = (label, click, more = {}) =>
  h("button", { type: "button", class: "button", click, ...more }, label);

/**
 * The button for what to do next.
 * @param {string} label
 * @param {() => unknown} click
 * @param {Attributes} more
 */
export const primary = (label, click, more = {}) =>
  button(label, click, { class: "button primary", ...more });

/** @param {string} label @param {string} href @param {Attributes} more */
export const link = (label, href, more = {}) => h("a", { class: "button", href, ...more }, label);

/** @param {...Child} children */
export const actions = (...children) => h("p", { class: "actions" }, children);

/** @param {string} title @param {string} lead @param {...Child} buttons */
export const heading = (title, lead, ...buttons) =>
  h(
    "div",
    { class: "title" },
    h("div", {}, h("h1", {}, title), h("p", { class: "lead" }, lead)),
    actions(...buttons),
  );

/**
 * A step with nothing to show yet.
 * @param {string} title
 * @param {string} advice
 * @param {...Child} buttons
 */
export const empty = (title, advice, ...buttons) =>
  h(
    "section",
    { class: "card empty" },
    h("h1", {}, title),
    h("p", { class: "lead" }, advice),
    actions(...buttons),
  );

/** @param {string[]} texts */
export const bullets = (texts) =>
  h(
    "ul",
    {},
    texts.map((text) => h("li", { dir: "auto" }, text)),
  );

/** @param {string[]} headers @param {Child[][]} rows */
export function table(headers, rows) {
  const head = h(
    "thead",
    {},
    h(
      "tr",
      {},
      headers.map((header) => h("th", { scope: "col" }, header)),
    ),
  );
  const body = h(
    "tbody",
    {},
    rows.map((row) =>
      h(
        "tr",
        {},
        row.map((cell) => h("td", {}, h("bdi", {}, cell))),
      ),
    ),
  );
  return h("div", { class: "scroll" }, h("table", { class: "list" }, head, body));
}

/**
 * A drop-down list.
 * @param {[value: string, label: string][]} options
 * @param {string} chosen
 * @param {(value: string) => unknown} choose
 * @param {Attributes} more
 */
export function select(options, chosen, choose, more) {
  const items = options.map(([value, label]) =>
    h("option", { value, selected: value === chosen }, label),
  );
  return h("select", { change: (event) => choose(event.target.value), ...more }, items);
}

/**
 * Asks a question in a modal dialog, which any of its buttons closes.
 * @param {...(Child | Child[])} children
 */
export function ask(...children) {
  /** @type {HTMLDialogElement} */
  const dialog = h(
    "dialog",
    { "aria-labelledby": "question", close: () => dialog.remove() },
    ...children,
  );
  dialog.querySelector("h2")?.setAttribute("id", "question");
  dialog
    .querySelectorAll("button")
    .forEach((answer) => answer.addEventListener("click", () => dialog.close()));
  document.body.append(dialog);
  dialog.showModal();
}
