// The desk's words, from the same message files as the published pages.

/** @type {Record<string, Record<string, string | Record<string, string>>>} */
let areas = {};
let plurals = new Intl.PluralRules("en");
let numbers = new Intl.NumberFormat("en");
let spoken = "";

/** @param {string} language */
export async function speak(language) {
  if (language === spoken) return;
  areas = await (await fetch(`/api/words?language=${language}`)).json();
  plurals = new Intl.PluralRules(language);
  numbers = new Intl.NumberFormat(language, { maximumFractionDigits: 2 });
  document.documentElement.lang = spoken = language;
}

/** @param {number} value */
export const number = (value) => numbers.format(value);

/** A change of cost, with its sign. @param {number} value */
export const signed = (value) => (value < 0 ? "−" : value > 0 ? "+" : "") + number(Math.abs(value));

/**
 * A message with its arguments filled in.
 * @param {string} key
 * @param {Record<string, string | number>} values
 */
export function say(key, values = {}) {
  const [area, name] = key.split(".");
  const message = areas[area]?.[name] ?? key;
  const pattern =
    typeof message === "string"
      ? message
      : (message[plurals.select(Number(values.n))] ?? message.few);
  return pattern.replace(/\{(\w+)\}/g, (_, placeholder) => {
    const value = values[placeholder];
    return typeof value === "number" ? number(value) : value;
  });
}
