// Connects one player to its Streamlit page: to Python's component, the server and the address bar.

import { Lecture } from "../classroom/lecture.js";
import { Player } from "../player.js";
import { dropPagePlayer, setPagePlayer } from "./page-sliders.js";
import { addressOf } from "./payload-cache.js";
import { RunLoader } from "./run-loader.js";
import { loadPlotly, request } from "./server.js";

const ADDRESS_BAR_DELAY_MS = 150; // browsers limit how often a page may change its address

const lecture = new Lecture();

/**
 * Returns the page's address with `step` in it. With more than two variables an address opens on
 * the plane only if it names the axes, so `onPlane` adds or removes them; null leaves them alone.
 */
function linkTo(step, onPlane = null) {
  const url = new URL(location.href);
  // Step 0 is written over another step, since without one some pages open part-way through a run.
  if (step || url.searchParams.has("step")) url.searchParams.set("step", step);
  if (onPlane === false) url.searchParams.delete("axes");
  if (onPlane && !url.searchParams.has("axes")) url.searchParams.set("axes", "1,2");
  return url.href.replaceAll("%2C", ",");
}

const linkToLesson = ({ key }, step) =>
  new URL(`learn?${new URLSearchParams({ lesson: key, step })}`, location.href).href;

const stepInAddressBar = () => Number(new URLSearchParams(location.search).get("step"));

/** A player inside a Streamlit page. It is the player's host, and a `RunLoader` picks the run. */
export class EmbeddedPlayer {
  constructor(parent) {
    this.player = new Player(parent);
    this.pagePath = location.pathname;
    this.loader = new RunLoader({
      load: (payload) => {
        this.player.load(payload, this.host(payload.query));
        this.markIfAhead();
      },
      setNotice: (text) => this.player.setNotice(text),
    });
    this.call = null; // Streamlit's latest call: the component's `data` and `setTriggerValue`
    this.addressBarTimer = null;
    setPagePlayer(this.player);
  }

  /** Takes a call from Streamlit, which comes with each change of the data or the theme. */
  update(call) {
    this.call = call;
    const { visit, query, step, resumeAmong } = call.data;
    if (resumeAmong.length) {
      if (!location.search) this.resume(resumeAmong);
      return;
    }
    const change = this.loader.setPageAddress(addressOf(visit, query), step);
    // With the same address, it may be the theme that has changed.
    if (change === "unchanged") this.player.relayout();
    // Python has just rewritten the address bar, without the step.
    if (change === "echo") this.writeStepToAddressBar(this.player.playhead.tick);
    this.markIfAhead();
  }

  /** Tells the page's styles whether a slider has left the runs that the page's own words describe. */
  markIfAhead() {
    const { payload } = this.player;
    // The Explorer's words are about its problem, and so stay true.
    const isAhead =
      payload?.fromSlider && payload.layout !== "explorer" && !this.loader.showsPageAddress;
    document.body.classList.toggle("ahead-of-page", Boolean(isAhead));
  }

  /**
   * Puts the lesson at which the student stopped in place of a bare address, and has Streamlit read
   * it as it does after Back. That adds nothing to the history, so Back still leaves the page.
   */
  resume(keys) {
    const lesson = this.player.progress.place(keys);
    history.replaceState(history.state, "", `?${new URLSearchParams({ lesson })}`);
    dispatchEvent(new PopStateEvent("popstate"));
  }

  /** Returns the host, as player.js describes it, for the payload that `query` names. */
  host(query) {
    const { loader } = this;
    const isOneRun = new URLSearchParams(query).get("programme") === "run";
    const { isCourse } = this.call.data;
    // On a detour the run is not the page's own, so it must not change the page's settings.
    const { clickToStart, adjustable, linkable } = loader.detour
      ? { linkable: true }
      : this.call.data;
    const text = (route, more, signal) => {
      const given = Object.entries(more).filter(([, value]) => value !== null);
      return request(route, `${query}&${new URLSearchParams(given)}`, { signal });
    };
    const json = async (...parts) => JSON.parse(await text(...parts));
    const trigger = (name) => (value) => this.call.setTriggerValue(name, value);
    const qr = async (link) =>
      JSON.parse(await request("class/addresses", new URLSearchParams({ link })));
    return {
      sample: (where, signal) => json("grid", where, signal),
      page: (step, slider) =>
        text("page", { step, slider: slider?.live.hasCurve ? slider.name : null }),
      file: (kind, scene) => json("file", { kind, scene }),
      // A recorded run's function is not at hand, so no code can repeat it.
      python: !new URLSearchParams(query).has("upload") && ((scene) => text("python", { scene })),
      whatIf: isOneRun && ((step) => json("what-if", { step })),
      change: isOneRun && ((before, signal) => json("change", { before: before.query }, signal)),
      sweep: (question, signal) => json("sweep", question, signal),
      verdict: (signal) => json("verdict", {}, signal),
      judge: (question, signal) => json("activity", question, signal),
      qr,
      plotly: loadPlotly,
      apply: adjustable && trigger("settings"),
      start: clickToStart && trigger("start"),
      slide: (slider, value) => loader.slide(slider, value),
      release: (slider, value, isOwn) => {
        // The page's sliders tell Python themselves.
        if (loader.release(slider, value) && isOwn) trigger("slider")({ name: slider.name, value });
      },
      prefetch: (slider, values) => loader.prefetch(slider, values),
      openLesson: (lesson) => this.openLesson(lesson),
      presentationChanged: (isOn) => {
        setPagePlayer(this.player);
        if (!isOn) loader.endDetour(stepInAddressBar());
      },
      pausedAt: (step) => this.writeStepToAddressBar(step),
      link: linkable && (loader.detour ? (step) => linkToLesson(loader.detour, step) : linkTo),
      isCourse,
      classroom: lecture,
    };
  }

  /** Has the page open a lesson if it can, and otherwise shows the lesson in the player alone. */
  openLesson(lesson) {
    const { isCourse, opensLessons } = this.call.data;
    if (isCourse || (opensLessons && lesson.isPlain))
      this.call.setTriggerValue("lesson", lesson.key);
    else this.loader.startDetour(lesson);
  }

  /** Puts `step` in the address bar after a moment, if that address still names the run shown. */
  writeStepToAddressBar(step) {
    clearTimeout(this.addressBarTimer);
    this.addressBarTimer = setTimeout(() => {
      const isCurrent = this.loader.showsPageAddress && location.pathname === this.pagePath;
      if (this.call.data.linkable && isCurrent)
        history.replaceState(history.state, "", linkTo(step));
    }, ADDRESS_BAR_DELAY_MS);
  }

  /** Stops all requests and timers, and removes the player from the page. */
  destroy() {
    clearTimeout(this.addressBarTimer);
    dropPagePlayer(this.player);
    lecture.forget(this.player);
    this.loader.close();
    this.player.destroy();
    document.body.classList.remove("ahead-of-page");
  }
}
