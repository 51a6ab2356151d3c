// Connects one player to its Streamlit page: to Python's component, the server and the address bar.

import { Lecture } from "../classroom/lecture.js";
import { Player } from "../player.js";
import { dropPagePlayer, openExplorer, setPagePlayer } from "./page-sliders.js";
import { addressOf } from "./payload-cache.js";
import { RunLoader } from "./run-loader.js";
import { loadPlotly, request, requestJson, withParameters } from "./server.js";

/** @import { PlayerComponentData } from "../types/answers.js" */
/** @import { ComponentCall, Host } from "../types/host.js" */
/** @import { CourseEntry } from "../types/payload.js" */

const ADDRESS_BAR_DELAY_MS = 150; // browsers limit how often a page may change its address

const lecture = new Lecture();

/**
 * Returns the page's address with `step` in it. With more than two variables an address opens on
 * the plane only if it names the axes, so `onPlane` adds or removes them; null leaves them alone.
 * @param {number} step
 * @param {boolean | null} onPlane
 */
function linkTo(step, onPlane = null) {
  const url = new URL(location.href);
  // Step 0 is written over another step, since without one some pages open part-way through a run.
  if (step || url.searchParams.has("step")) url.searchParams.set("step", `${step}`);
  if (onPlane === false) url.searchParams.delete("axes");
  if (onPlane && !url.searchParams.has("axes")) url.searchParams.set("axes", "1,2");
  return url.href.replaceAll("%2C", ",");
}

/**
 * @param {CourseEntry} lesson
 * @param {number} step
 */
const linkToLesson = ({ key }, step) =>
  new URL(`learn?${new URLSearchParams({ lesson: key, step: `${step}` })}`, location.href).href;

const stepInAddressBar = () => Number(new URLSearchParams(location.search).get("step"));

/** A player inside a Streamlit page. It is the player's host, and a `RunLoader` picks the run. */
export class EmbeddedPlayer {
  #player;
  #loader;
  /** Streamlit's latest call. */
  #call;
  #pagePath = location.pathname;
  #addressBarTimer = 0;

  /** @param {ComponentCall<PlayerComponentData>} call */
  constructor(call) {
    this.#call = call;
    this.#player = new Player(call.parentElement);
    this.#loader = new RunLoader({
      load: (payload) => {
        this.#player.load(payload, this.#host(payload.query));
        this.#markIfAhead();
      },
      setNotice: (text) => this.#player.setNotice(text),
    });
    setPagePlayer(this.#player);
  }

  /**
   * Takes a call from Streamlit, which comes with each change of the data or the theme.
   * @param {ComponentCall<PlayerComponentData>} call
   */
  update(call) {
    this.#call = call;
    const { visit, query, step, resumeAmong } = call.data;
    if (resumeAmong.length) {
      if (!location.search) this.#resume(resumeAmong);
      return;
    }
    const change = this.#loader.setPageAddress(addressOf(visit, query), step);
    // With the same address, it may be the theme that has changed.
    if (change === "unchanged") this.#player.surface.relayout();
    // Python has just rewritten the address bar, without the step.
    if (change === "echo") this.#writeStepToAddressBar(this.#player.state.playhead.tick);
    this.#markIfAhead();
  }

  /** Tells the page's styles whether a slider has left the runs that the page's own words describe. */
  #markIfAhead() {
    const { state } = this.#player;
    const payload = state.isLoaded ? state.payload : null;
    // The Explorer's words are about its problem, and so stay true.
    const isAhead =
      payload?.fromSlider && payload.layout !== "explorer" && !this.#loader.showsPageAddress;
    document.body.classList.toggle("ahead-of-page", Boolean(isAhead));
  }

  /**
   * Puts the lesson at which the student stopped in place of a bare address, and has Streamlit read
   * it as it does after Back. That adds nothing to the history, so Back still leaves the page.
   * @param {string[]} keys
   */
  #resume(keys) {
    const lesson = this.#player.state.progress.place(keys);
    history.replaceState(history.state, "", `?${new URLSearchParams({ lesson })}`);
    dispatchEvent(new PopStateEvent("popstate"));
  }

  /**
   * Returns the host for the payload that `query` names.
   * @param {string} query
   * @returns {Host}
   */
  #host(query) {
    const loader = this.#loader;
    const { detour } = loader;
    const { isCourse, clickToStart, adjustable, linkable, figure } = this.#call.data;
    const parameters = new URLSearchParams(query);
    /** @type {(route: string, more: object) => Promise<string>} */
    const text = (route, more) => request(route, withParameters(query, more));
    /** @type {(name: string) => (value: unknown) => void} */
    const trigger = (name) => (value) => this.#call.setTriggerValue(name, value);
    // On a detour the run is not the page's own, so it must not change the page's settings.
    const apply = adjustable && !detour ? trigger("settings") : undefined;
    return {
      grid: (where, signal) => requestJson("grid", query, where, signal),
      page: (step, slider) =>
        text("page", { step, slider: slider?.live?.curveId ? slider.name : null }),
      file: (kind, scene) => requestJson("file", query, { kind, scene }),
      // A recorded run's function is not at hand, so no code can repeat it.
      python: parameters.has("upload") ? undefined : (scene) => text("python", { scene }),
      ...(parameters.get("programme") === "run" && {
        whatIf: (step) => requestJson("what-if", query, { step }),
        change: (before, signal) => requestJson("change", query, { before }, signal),
      }),
      sweep: (question, signal) => requestJson("sweep", query, question, signal),
      verdict: (signal) => requestJson("verdict", query, {}, signal),
      activity: (question, signal) => requestJson("activity", query, question, signal),
      addresses: (link) => requestJson("class/addresses", "", { link }),
      plotly: loadPlotly,
      apply,
      explore: figure ? undefined : (apply ?? openExplorer),
      start: clickToStart && !detour ? trigger("start") : undefined,
      slide: (slider, value) => loader.slide(slider, value),
      release: (slider, value, isOwn) => {
        // The page's sliders tell Python themselves.
        if (loader.release(slider, value) && isOwn) trigger("slider")({ name: slider.name, value });
      },
      prefetch: (slider, values) => loader.prefetch(slider, values),
      presentationChanged: (isOn) => {
        setPagePlayer(this.#player);
        if (!isOn) loader.endDetour(stepInAddressBar());
      },
      pausedAt: (step) => this.#writeStepToAddressBar(step),
      link: detour ? (step) => linkToLesson(detour, step) : linkable ? linkTo : undefined,
      lessonLink: figure
        ? undefined
        : (lesson) => new URL(`learn?lesson=${lesson}`, location.href).href,
      isCourse,
      figure,
      ...(!figure && { openLesson: (lesson) => this.#openLesson(lesson), classroom: lecture }),
    };
  }

  /**
   * Has the page open a lesson if it can, and otherwise shows the lesson in the player alone.
   * @param {CourseEntry} lesson
   */
  #openLesson(lesson) {
    const { isCourse, opensLessons } = this.#call.data;
    if (isCourse || (opensLessons && lesson.isPlain))
      this.#call.setTriggerValue("lesson", lesson.key);
    else this.#loader.startDetour(lesson);
  }

  /**
   * Puts `step` in the address bar after a moment, if that address still names the run shown.
   * @param {number} step
   */
  #writeStepToAddressBar(step) {
    clearTimeout(this.#addressBarTimer);
    this.#addressBarTimer = setTimeout(() => {
      const isCurrent = this.#loader.showsPageAddress && location.pathname === this.#pagePath;
      if (this.#call.data.linkable && isCurrent)
        history.replaceState(history.state, "", linkTo(step));
    }, ADDRESS_BAR_DELAY_MS);
  }

  /** Stops all requests and timers, and removes the player from the page. */
  destroy() {
    clearTimeout(this.#addressBarTimer);
    dropPagePlayer(this.#player);
    lecture.forget(this.#player);
    this.#loader.close();
    this.#player.destroy();
    document.body.classList.remove("ahead-of-page");
  }
}
