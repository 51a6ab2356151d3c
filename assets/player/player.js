// The player: it draws what Python computed, and decides nothing.
//
// The player reaches its surroundings only through a `host` (see hosts/). Every member of a host is
// optional, and the player leaves out the controls that a missing one would serve.
//
// These fetch something. They may reject, with an Error whose message is a sentence for the user,
// and whose `isTransient` is true if asking again may help.
//   sample({ scene, window, size, step }, signal)   a finer grid of the landscape
//   page(step, slider)                              the player as one HTML file, with that slider
//   file(kind, scene)                               the name and text of a run's file or table
//   python(scene)                                   the Python lines that repeat a run
//   whatIf(step)                                    the continuation of the search that ends there
//   change(previous, signal)                        a sentence comparing this run with the previous
//   sweep({ vary, measure, was }, signal)           a slider's curve over many seeds, so far
//   verdict(signal)                                 who wins a race over many seeds, so far
//   judge(question, signal)                         Python's answer to the state of an activity
//   qr(link)                                        a link on each network, with its QR code
//   plotly()                                        the Plotly library
//
// These ask the host to act.
//   apply(query)                 changes the settings
//   start(point)                 starts the run from that point
//   slide(slider, value)         shows the run at that value of a slider
//   prefetch(slider, values)     prepares the runs at those values of a slider
//   openLesson(lesson)           shows that entry of the course
//
// These tell the host what has happened.
//   release(slider, value, own)  a slider was released there; `own` if it came with the payload
//   pausedAt(step)               the player is standing at that step
//   presentationChanged(isOn)    presentation mode began or ended
//
// These describe the surroundings.
//   link(step, onPlane)          returns the address of a step
//   isCourse                     whether lessons get a layout of their own
//   ballot                       an element that takes the place of a lesson's choices
//   classroom                    a live class (see classroom/). Its `draw(player)` hears of every
//                                frame. A lecturer's has a button `el`, and `advance()`, which
//                                returns whether it has taken the clicker's key

import { el, setText } from "./core/dom.js";
import { largePicture, LAYOUTS } from "./views/layouts.js";
import { DIAGNOSIS, failureLine } from "./views/tabs/diagnosis.js";
import { Playhead } from "./state/playhead.js";
import { RacePlayhead, Racer } from "./data/racer.js";
import { Run } from "./data/run.js";
import { unpack } from "./data/packing.js";
import { withDeferredPainting, recycleCanvases } from "./drawing/layer.js";
import { themeAround } from "./drawing/theme.js";
import { LiveSliders } from "./sliders/live-sliders.js";
import { WhatChanged } from "./views/move/what-changed.js";
import { CourseBar } from "./course/course-bar.js";
import { lessonLayout, lessonUses } from "./course/layout.js";
import { Progress } from "./state/progress.js";
import { Visit } from "./state/visit.js";
import { onKey, takeFocusFromMenu } from "./controls/keys.js";
import { Transport } from "./controls/transport.js";

const LONGEST_FRAME = 0.1; // seconds; a hidden tab must not leap ahead on its return
// From this many steps a second, nobody can read the small views, so they draw one frame in three.
// They all draw in the same frame, so that in the other two only the pictures are repainted.
const FAST_SPEED = 30;
const SMALL_VIEWS_EVERY = 3; // frames
const CATCH_UP_MS = 120; // a held slider must rest this long for the small views to follow it
const TOAST_MS = 4000;

/**
 * Shows one payload at a time, and owns the state that its views and controls share. A view is an
 * object with an element `el` and a method `draw(frame)`; views are built anew for each payload,
 * while the viewer's `preferences` and the sliders last from one payload to the next.
 */
export class Player {
  constructor(parent) {
    this.root = el("div", { class: "gbnm", "data-testid": "gbnm-player", tabindex: -1 });
    this.preferences = {
      speed: 3,
      hurry: false,
      minima: false,
      surface: false,
      zoom: null,
      tab: "Why",
      until: "new_optimum",
    };
    this.layoutCount = 0;
    this.frameCount = 0;
    this.views = [];
    // What the viewer has done in each activity, for as long as the tab is open.
    this.answers = new Progress(() => sessionStorage, "gbnm-activity/");
    this.visit = null; // to the lesson on show, if there is one
    this.progress = new Progress();
    this.progress.onchange = () => this.bar?.showProgress();
    this.toast = el("div", { class: "toast", role: "status", hidden: true });
    this.notice = el("div", { class: "notice", role: "status" });
    this.previous = null; // the run before the latest change, which is drawn as a ghost
    this.overview = false; // whether to draw the whole run, whatever the step
    // Loading replaces what is in `parts`. The sliders stay outside, as one may be held.
    this.parts = el("div", { class: "parts" }, this.toast);
    this.sliders = new LiveSliders(this);
    this.whatChanged = new WhatChanged(this);
    const deck = el("div", { class: "deck" }, this.parts, this.sliders.dock);
    this.root.append(deck, this.notice);
    parent.append(this.root);
    this.skipLink = el("a", { class: "gbnm-skip", href: "#" }, "Skip to the picture");
    this.skipLink.onclick = (event) => {
      event.preventDefault();
      this.root.focus();
    };
    if (parent !== document.body) document.body.prepend(this.skipLink);
    this.resizes = new ResizeObserver(() => this.sizes() === this.laidOutAt || this.relayout());
    this.resizes.observe(this.root);
    this.listeners = new AbortController();
    const options = { signal: this.listeners.signal };
    addEventListener("keydown", (event) => onKey(this, event), { ...options, capture: true });
    document.addEventListener(
      "fullscreenchange",
      () => document.fullscreenElement || this.present(false),
      options,
    );
    // After a click, Space should play, not press that button again.
    this.root.onclick = (event) => {
      if (event.detail && event.target.closest("button")) this.root.focus({ preventScroll: true });
    };
  }

  /** Shows a payload, as docs/scene.md describes it, with the host that goes with it. */
  load(packed, host) {
    const before = this.payload && { ...this.payload, playhead: this.playhead };
    const payload = unpack(packed);
    const previous = payload.fromSlider ? this.sliders.origin : before && this.currentRun();
    const isComparable =
      previous?.landscapeId === payload.landscapeId &&
      previous.id !== payload.id &&
      payload.step === null;
    this.previous = isComparable && host.change ? previous : null;
    this.overview = Boolean(payload.fromSlider);
    this.payload = payload;
    this.host = host;
    this.marks = payload.marks;
    const [Side, Clock] = payload.race ? [Racer, RacePlayhead] : [Run, Playhead];
    // A rival's scene leaves out the landscape, which is that of the first scene.
    this.runs = payload.scenes.map(
      (scene, i) => new Side({ ...payload.scenes[0], ...scene, ...payload.captions[i] }),
    );
    this.playhead = new Clock(this.runs, this.preferences);
    this.resume(before);
    const isNewLesson = payload.lesson?.key !== this.visit?.key || payload.step !== null;
    if (isNewLesson) this.visit = payload.lesson ? new Visit(this) : null;
    this.continuation = null;
    this.appliedRemedy = this.pendingRemedy; // the remedy that led to this run, if one did
    this.pendingRemedy = null;
    const isDragged = this.sliders.isHeld && payload.layout === "explorer" && !this.inLesson;
    if (isDragged) this.replaceLargePicture();
    else this.arrange();
    if (isNewLesson && this.inLesson) this.enterLesson();
    this.whatChanged.update();
    this.setNotice(null);
    this.root.dataset.steps = this.playhead.length;
    this.reportedTick = null;
    this.root.dataset.run = payload.id;
    if (isDragged) this.draw();
    else this.relayout();
    takeFocusFromMenu(this.root);
  }

  /** Whether the payload is a lesson in a layout of its own. */
  get inLesson() {
    return Boolean(this.payload.lesson && (this.host.isCourse || this.isPresenting));
  }

  /** Whether the course's bar stands over the views. */
  get hasBar() {
    return this.inLesson || this.isPresenting;
  }

  /** The question with choices that a lesson has on the screen, or null. */
  get asked() {
    // While a triangle is dragged, its question changes with every frame.
    const isAsking = ({ view }) => view.asked?.el.isConnected && !view.board?.isDragging;
    const found = this.inLesson && this.views.findLast(isAsking);
    return found ? found.view.asked : null;
  }

  /** Returns whether an optional part of the player is shown. A lesson has only what it uses. */
  uses(part) {
    return !this.inLesson || lessonUses(this.payload.lesson, part);
  }

  /** Shows a lesson from its top and at its own pace, and remembers that the student has come this far. */
  enterLesson() {
    const words = this.parts.querySelector(".lesson");
    for (let pane = words; pane; pane = pane.parentElement) pane.scrollTop = 0;
    this.preferences.speed = this.visit.speed;
    if (this.host.isCourse) this.progress.stopAt(this.visit.key);
  }

  /** Builds the views and the controls for the current payload, in place of the old ones. */
  arrange() {
    const { payload, root, inLesson } = this;
    const scrolled = this.parts.querySelector(".lesson")?.scrollTop;
    const hadFocus = this.parts.contains(document.activeElement);
    const add = (view, run = this.runs[0]) => {
      this.views.push({ view, run });
      this.resizes.observe(view.el);
      return view.el;
    };
    clearTimeout(this.catchUp);
    this.disposeViews();
    recycleCanvases(this.parts);
    this.transport = new Transport(this);
    const views = (inLesson ? lessonLayout : LAYOUTS[payload.layout])(this, add);
    this.bar = this.hasBar ? new CourseBar(this) : null;
    this.parts.replaceChildren(
      this.bar?.el ?? "",
      this.isPresenting && !inLesson ? el("p", { class: "page-text" }, payload.text) : "",
      inLesson || payload.race ? "" : failureLine(this),
      el("div", { class: `views ${inLesson ? "of-lesson" : payload.layout}` }, views),
      this.transport.el,
    );
    root.classList.toggle("in-lesson", inLesson);
    root.classList.toggle("in-activity", inLesson && Boolean(payload.lesson.activity));
    // Beside a lesson in the Explorer stand the page's sliders, which include the lesson's.
    this.sliders.update(inLesson || !this.host.release);
    if (scrolled) this.parts.querySelector(".lesson")?.scrollTo(0, scrolled);
    if (hadFocus) root.focus({ preventScroll: true });
  }

  /** Puts the current run in the large picture, and leaves the other views to catch up. */
  replaceLargePicture() {
    const [run] = this.runs;
    const { el: old } = this.views[0].view;
    this.disposeViews(1);
    recycleCanvases(old);
    const view = largePicture(this, run);
    old.replaceWith(view.el);
    this.views.unshift({ view, run });
    this.sliders.prefetch();
    clearTimeout(this.catchUp);
    this.catchUp = setTimeout(() => {
      this.arrange();
      this.relayout();
    }, CATCH_UP_MS);
  }

  /** Returns the run on screen and its address, for a later run to be compared with. */
  currentRun() {
    const { id, query, landscapeId } = this.payload;
    return { id, query, landscapeId, run: this.runs[0] };
  }

  /**
   * Chooses the step, zoom and tab at which a new payload opens, given the payload `before` it. A
   * change of options keeps the viewer's place; a new problem, seed or start begins afresh.
   */
  resume(before) {
    const { payload, playhead, preferences } = this;
    const isSameFamily = before?.runFamilyId === payload.runFamilyId;
    if (before?.landscapeId !== payload.landscapeId) preferences.zoom = null;
    if (before?.landscapeId !== payload.landscapeId) preferences.plane = this.runs[0].onPlane;
    if (!before) preferences.penalised = payload.penalised;
    const { failure, quiet } = this.runs[0].outcome ?? {};
    if (failure && !quiet && !isSameFamily && !payload.fromSlider) preferences.tab = DIAGNOSIS;
    if (payload.lesson) {
      playhead.stopAt = payload.lesson.step;
      if (!this.pendingRemedy && !payload.fromSlider) preferences.tab = "Lesson";
    }
    if (payload.lesson && payload.step !== null) {
      preferences.zoom = payload.lesson.zoom;
      preferences.minima = payload.lesson.minima;
      preferences.penalised = payload.penalised;
    } else if (before?.lesson && !payload.lesson) preferences.zoom = null;
    if (payload.step !== null) playhead.seek(payload.step);
    else if (isSameFamily) playhead.seek(before.playhead.atEnd ? Infinity : before.playhead.tick);
    else if (payload.race) playhead.seek(Infinity); // the whole race is the point of it
    playhead.playing =
      Boolean(before?.playhead.playing) && (!payload.lesson || Boolean(payload.fromSlider));
  }

  /** Takes the previous run's ghost out of the picture. */
  forgetPrevious() {
    this.previous = null;
    this.whatChanged.update();
    this.arrange();
    this.relayout();
  }

  /** Shows a sentence for a few seconds. */
  showToast(text) {
    this.toast.textContent = text;
    this.toast.hidden = false;
    clearTimeout(this.toastTimer);
    this.toastTimer = setTimeout(() => (this.toast.hidden = true), TOAST_MS);
  }

  /** Shows what the host is waiting for, until `setNotice(null)` or the next `load`. */
  setNotice(text) {
    setText(this.notice, text ?? "");
  }

  /** Returns a canvas font, `scale` times the player's size. A presentation has no small type. */
  font(scale, weight = 400) {
    const size = this.em * (this.isPresenting ? Math.max(scale, 1) : scale);
    return `${weight} ${size}px ${this.fontFamily}`;
  }

  /**
   * Returns the sizes of the player and its views as one string, to tell whether any has changed. A
   * view can change size on its own, as when a long sentence takes a line from it.
   */
  sizes() {
    const elements = [this.root, ...this.views.map(({ view }) => view.el)];
    return elements.map((each) => [each.clientWidth, each.clientHeight]).join();
  }

  /** Pauses at a tick of the playhead. `options` are those of `Playhead.seek`. */
  goTo(tick, options) {
    this.overview = false;
    this.playhead.pause();
    this.playhead.seek(tick, options);
    this.root.dataset.step = this.playhead.tick;
    this.redraw();
  }

  /** Changes some of the viewer's preferences, and draws everything again. */
  prefer(changes) {
    Object.assign(this.preferences, changes);
    this.relayout();
  }

  get isPresenting() {
    return this.root.classList.contains("presenting");
  }

  /** Turns presentation mode on or off. */
  present(on = !this.isPresenting) {
    if (on === this.isPresenting) return;
    this.root.classList.toggle("presenting", on);
    this.arrange();
    this.relayout();
    this.host.presentationChanged?.(on);
    // Where full screen is refused, the class alone still fills the window.
    if (on) this.root.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
  }

  /** Reads the size and the theme again, and has every canvas measure and paint itself afresh. */
  relayout(pixelRatio = devicePixelRatio) {
    if (!this.root.isConnected) return;
    this.pixelRatio = pixelRatio;
    const style = getComputedStyle(this.root);
    this.em = parseFloat(style.fontSize);
    this.fontFamily = style.fontFamily;
    this.theme = themeAround(this.root.parentElement);
    for (const name of ["ink", "muted", "paper", "well", "grid", "alarm", "comparison", "good"])
      this.root.style.setProperty(`--${name}`, this.theme[name]);
    this.root.style.setProperty("--best-value", `rgb(${this.theme.landscape.low})`);
    this.root.style.setProperty("--worst-value", `rgb(${this.theme.landscape.high})`);
    this.root.style.colorScheme = this.theme.dark ? "dark" : "light";
    if (!this.payload) return;
    this.layoutCount += 1;
    this.laidOutAt = this.sizes();
    this.draw();
    this.redraw();
  }

  /** Asks for a draw at the next animation frame, and keeps asking while the playhead moves. */
  redraw() {
    this.frameRequest ??= requestAnimationFrame((now) => {
      this.frameRequest = null;
      const seconds = (now - (this.lastFrame ?? now)) / 1000;
      if (this.playhead.moving) this.playhead.advance(Math.min(seconds, LONGEST_FRAME));
      const isFast = this.playhead.playing && this.preferences.speed >= FAST_SPEED;
      this.frameCount += 1;
      this.draw({ picturesOnly: isFast && this.frameCount % SMALL_VIEWS_EVERY > 0 });
      this.lastFrame = this.playhead.moving ? now : null;
      if (this.playhead.moving) this.redraw();
    });
  }

  /**
   * Draws the current instant in every view, and tells the host when the step has come to a stop.
   * With `picturesOnly`, the small views, the sentences and the timeline stay as they are.
   */
  draw({ picturesOnly = false } = {}) {
    const { playhead, root } = this;
    if (playhead.playing && !this.sliders.isHeld) this.overview = false;
    if (this.continuation && this.continuation.search !== this.runs[0].latestEnded(playhead.tick))
      this.continuation = null;
    withDeferredPainting(() => {
      this.views.forEach(({ view, run }) => {
        const isStale = !this.runs.includes(run); // it has yet to catch up with a held slider
        if (isStale || (picturesOnly && view.el.closest(".side, .sentence"))) return;
        const frame = playhead.frame(run);
        view.draw(this.inLesson ? this.visit.frame(frame) : frame);
      });
      if (!picturesOnly) this.transport.draw();
    });
    root.dataset.step = playhead.tick;
    root.dataset.moving = playhead.moving;
    this.host.classroom?.draw(this);
    if (playhead.playing || this.reportedTick === playhead.tick) return;
    this.reportedTick = playhead.tick;
    this.host.pausedAt?.(playhead.tick);
  }

  /** Drops the first `count` views, and cancels their requests. */
  disposeViews(count = Infinity) {
    for (const { view } of this.views.splice(0, count)) {
      this.resizes.unobserve(view.el);
      view.refiner?.setWindow(null);
      view.surface?.dispose?.();
      view.dispose?.();
    }
  }

  /** Removes the player and its listeners from the page. */
  destroy() {
    clearTimeout(this.catchUp);
    this.sliders.dispose();
    this.disposeViews();
    this.resizes.disconnect();
    this.listeners.abort();
    cancelAnimationFrame(this.frameRequest);
    this.skipLink.remove();
    this.root.remove();
  }
}
