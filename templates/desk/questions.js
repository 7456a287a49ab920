// What only the user can say about the input: each question beside its cells, and the answers so
// far.
import { act, desk, toast } from "./api.js";
import { button, h } from "./dom.js";
import { picture } from "./picture.js";
import { citations } from "./places.js";
import { say } from "./words.js";

/**
 * @typedef {import("./places.js").Place} Place
 * @typedef {{question: string, options: string[]} & import("./places.js").Places} Question
 * @typedef {{question: string, label: string}} Answer
 */

/**
 * The question and the place of it that the picture shows. It holds for one revision, as questions'
 * numbers do.
 * @type {{revision: number, at: number, place?: Place}}
 */
let looked = { revision: -1, at: 0 };

/** @param {number} at @param {Place} [place] */
function look(at, place) {
  looked = { revision: desk.state.revision, at, place };
  return desk.draw();
}

/** @param {import("./data.js").Tables} tables */
export async function questions({ questions: open, question_count: count, sheets, guesses }) {
  if (looked.revision !== desk.state.revision) looked = { revision: desk.state.revision, at: 0 };
  const { at: question, place } = looked;
  const places = place ? [place] : (open[question]?.places ?? []);
  const { sheet, row, column } =
    places.find((it) => it.sheet !== null && sheets.includes(it.sheet)) ?? {};
  const beside = sheet && [
    h("h3", { dir: "auto" }, say("desk.sheet_named", { name: sheet })),
    await picture("asked-picture", { sheet, row, column, question }, looked.revision),
  ];
  return h(
    "section",
    { class: "card asking", id: "questions" },
    h(
      "div",
      {},
      h("h2", {}, say("desk.questions", { n: count })),
      h("ol", { class: "questions" }, open.map(asked)),
      count > open.length &&
        h("p", { class: "muted" }, say("desk.and_more", { n: count - open.length })),
      guesses.length > 0 && h("p", { class: "muted" }, say("desk.or_correct")),
    ),
    h("div", { class: "beside" }, beside || null),
  );
}

/** @param {Question} question @param {number} at */
function asked(question, at) {
  const answer = async (/** @type {number} */ option) => {
    await act("answer", { question: at, option });
    toast(say("desk.did_answer", { name: question.options[option] }));
  };
  const offer = (/** @type {string} */ label, /** @type {number} */ option) =>
    h(
      "button",
      {
        type: "button",
        class: option ? "button" : "button primary",
        disabled: desk.state.running,
        // The second click of a double one would fall on the next question, which the user has not
        // read.
        click: (event) => event.detail < 2 && answer(option),
      },
      h("bdi", {}, label),
      option === 0 && h("span", { class: "badge" }, say("desk.likeliest")),
    );
  return h(
    "li",
    { "aria-current": at === looked.at && "true" },
    h("p", { dir: "auto", id: `question-${at}` }, question.question),
    citations(question, (place) => look(at, place)),
    h(
      "div",
      { class: "options", role: "group", "aria-labelledby": `question-${at}` },
      question.options.map(offer),
    ),
  );
}

/** @param {Answer[]} given */
export function answers(given) {
  const row = (/** @type {Answer} */ { question, label }, /** @type {number} */ at) =>
    h(
      "li",
      {},
      h(
        "div",
        {},
        h("p", { dir: "auto", class: "muted" }, question),
        h("b", { dir: "auto" }, label),
      ),
      button(say("desk.withdraw"), () => act("unanswer", { at }), { disabled: desk.state.running }),
    );
  return h(
    "section",
    { class: "card", id: "answers" },
    h("h2", {}, say("desk.answers")),
    h("p", { class: "muted" }, say("desk.answers_lead")),
    h("ul", { class: "repairs" }, given.map(row)),
  );
}
