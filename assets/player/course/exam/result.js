// The result of a test: on the page, on paper, and as a file.

import { download, el, table } from "../../core/dom.js";
import { linkTo } from "./address.js";

/** @import { ExamQuestion } from "../../types/answers.js" */
/** @import { Host } from "../../types/host.js" */
/** @import { CourseEntry } from "../../types/payload.js" */

/**
 * A question, with the index of the choice that was made, or null if none was.
 * @typedef {Omit<ExamQuestion, "picture"> & {chosen: number | null}} Answered
 */

const PAGE_STYLE = `body { max-width: 44em; margin: 2em auto; padding: 0 1em; font-family: sans-serif }
th, td { padding: 0.2em 1.5em 0.2em 0; text-align: left } li { margin-top: 0.6em }
td a { display: block }`;

/** @param {Answered} question */
const isRight = ({ right, chosen }) => right === chosen;
/** @param {Answered[]} answered */
const score = (answered) => `${answered.filter(isRight).length} of ${answered.length}`;

/** A finished test. */
export class Result {
  #lessons;
  #openLesson;
  #number;
  #answered;
  #date;

  /**
   * @param {{lessons: CourseEntry[], openLesson: Host["openLesson"]}} course
   * @param {string} number the test's, as an address writes it
   * @param {Answered[]} answered
   * @param {string | undefined} date
   */
  constructor({ lessons, openLesson }, number, answered, date) {
    this.#lessons = lessons;
    this.#openLesson = openLesson;
    this.#number = number;
    this.#answered = answered;
    this.#date = date;
  }

  /**
   * Returns a link to a lesson, or null if the course lacks it.
   * @param {string} key
   */
  #lessonLink(key) {
    const lesson = this.#lessons.find((each) => each.key === key);
    if (!lesson) return null;
    /** @param {MouseEvent} event */
    const onclick = (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      this.#openLesson?.(lesson);
    };
    return el("a", { href: linkTo({ lesson: key }), onclick }, lesson.title);
  }

  /**
   * Returns a chapter's row. It links to the lessons of its mistakes, or else to its first.
   * @param {string} chapter
   */
  #row(chapter) {
    const own = this.#answered.filter((each) => each.chapter === chapter);
    const missed = own.filter((each) => !isRight(each));
    const keys = new Set((missed.length ? missed : own.slice(0, 1)).map(({ lesson }) => lesson));
    const links = [...keys].map((key) => this.#lessonLink(key));
    const mark = missed.length ? "" : " ✓";
    const cells = [chapter, score(own) + mark, links];
    return el(
      "tr",
      {},
      cells.map((cell) => el("td", {}, cell)),
    );
  }

  /** Returns the score, and the table of chapters. */
  summary() {
    const chapters = new Set(this.#answered.map(({ chapter }) => chapter));
    return [
      el("h2", {}, `Your score: ${score(this.#answered)}`),
      el("p", { class: "muted" }, `Test ${this.#number}, finished on ${this.#date}.`),
      table(
        ["Chapter", "Score", "Lessons"],
        [...chapters].map((each) => this.#row(each)),
      ),
    ];
  }

  /** Returns every question with the student's answer and its explanation. */
  review() {
    /** @param {Answered} each */
    const item = (each) => {
      const { topic, text, question, choices, chosen, right, explanation } = each;
      const correction = isRight(each) ? "" : ` The answer is “${choices[right]}”.`;
      const choice = chosen === null ? "No answer was chosen." : `You chose “${choices[chosen]}”.`;
      return el(
        "li",
        {},
        el("b", {}, `${isRight(each) ? "✓" : "✗"} ${topic}. `),
        `${text} ${question} ${choice}${correction} ${explanation}`,
      );
    };
    return el("ol", {}, this.#answered.map(item));
  }

  /** Returns the whole result as one sheet. */
  sheet() {
    const title = el("h1", {}, "GBNM Explorer: the final test");
    return el("main", { class: "gbnm-printout" }, title, this.summary(), this.review());
  }

  save() {
    const page = document.implementation.createHTMLDocument(`Test ${this.#number}`);
    page.documentElement.lang = "en";
    page.head.prepend(el("meta", { charset: "utf-8" }), el("style", {}, PAGE_STYLE));
    page.body.append(this.sheet());
    const html = `<!doctype html>${page.documentElement.outerHTML}`;
    download(new Blob([html], { type: "text/html" }), `gbnm-test-${this.#number}.html`);
  }
}
