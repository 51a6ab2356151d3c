// The player: it draws what Python computed, and decides nothing.
//
// `host` is what the surroundings can do, all of it optional:
//   sample({ scene, window, size, step }, signal)   fetches finer contours, as a terrain
//   page(step)                                      fetches the player as one HTML file
//   whatIf(step)                                    fetches the ghost of the search that ends there
//   apply(query)                                    changes the settings
//   turn(parameter, value)                          shows the run at that stop of the dial
//   release(parameter, value)                       hears that the dial was let go there
//   ahead(parameter, values)                        prepares those stops
//   change(last, signal)                            fetches a sentence on this run and the last
//   luck({ vary, measure, was }, signal)            fetches the dial's curve, as far as it has got
//   openLesson(lesson)                              shows that entry of the course
//   qr(link)                                        fetches its QR code
//   presented(on)                                   hears of presentation mode
//   isCourse                                        whether lessons get a layout of their own
//   plotly()                                        loads the Plotly library
//   link(step, onPlane)                             gives the address of a step
//   start(point)                                    begins the run there
//   rest(step)                                      hears that the player has come to rest
// The fetches may reject, with an Error whose message is a sentence for the user.

import { el, setText } from "./core/dom.js";
import { LAYOUTS } from "./views/layouts.js";
import { DIAGNOSIS, failureLine } from "./views/diagnosis.js";
import { Playhead } from "./core/playhead.js";
import { Run, unpack } from "./core/run.js";
import { paintingLast, recycleCanvases } from "./core/sheet.js";
import { themeAround } from "./core/theme.js";
import { Dial } from "./controls/dial.js";
import { courseBar } from "./course/course-bar.js";
import { lessonLayout } from "./course/layout.js";
import { onKey, takeFocusFromMenu } from "./controls/keys.js";
import { Transport } from "./controls/transport.js";

const LONGEST_FRAME = 0.1; // seconds; a hidden tab must not leap ahead on its return
const TOAST_MS = 4000;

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
    this.views = [];
    this.answers = new Map(); // by lesson
    this.toast = el("div", { class: "toast", role: "status", hidden: true });
    this.notice = el("div", { class: "notice", role: "status" });
    this.last = null; // the run before the latest change
    this.overview = false; // whether to draw the whole run, whatever the step
    // A load leaves the dial where it is, since a pointer may be holding it.
    this.parts = el("div", { class: "parts" }, this.toast);
    this.dial = new Dial(this);
    this.root.append(el("div", { class: "deck" }, this.parts, this.dial.el), this.notice);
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

  /** Takes a show, as docs/scene.md describes it. */
  load(packed, host) {
    const before = this.show && { ...this.show, playhead: this.playhead };
    const show = unpack(packed);
    const last = show.turned ? this.dial.origin : before && this.asItStands();
    const isComparable = last?.landscapeId === show.landscapeId && last.id !== show.id && show.step === null;
    this.last = isComparable && host.change ? last : null;
    this.overview = Boolean(show.turned);
    this.show = show;
    this.host = host;
    this.marks = show.marks;
    this.runs = show.scenes.map((scene, i) => new Run({ ...scene, ...show.captions[i] }));
    this.playhead = new Playhead(this.runs, this.preferences);
    this.resume(before);
    this.ghost = null;
    this.applied = this.applying; // the remedy that led to this run, if one did
    this.applying = null;
    this.arrange();
    this.dial.follow();
    this.wait(null);
    this.root.dataset.steps = this.playhead.length;
    this.rested = null;
    this.root.dataset.run = show.id;
    this.relayout();
    takeFocusFromMenu(this.root);
  }

  arrange() {
    const { show, root } = this;
    const inLesson = Boolean(show.lesson && (this.host.isCourse || this.isPresenting));
    const hadFocus = this.parts.contains(document.activeElement);
    const add = (view, run = this.runs[0]) => {
      this.views.push({ view, run });
      this.resizes.observe(view.el);
      return view.el;
    };
    this.disposeViews();
    recycleCanvases(this.parts);
    this.transport = new Transport(this);
    const views = (inLesson ? lessonLayout : LAYOUTS[show.layout])(this, add);
    this.parts.replaceChildren(
      inLesson || this.isPresenting ? courseBar(this) : "",
      this.isPresenting && !inLesson ? el("p", { class: "page-text" }, show.text) : "",
      inLesson ? "" : failureLine(this),
      el("div", { class: `views ${inLesson ? "of-lesson" : show.layout}` }, views),
      this.transport.el,
    );
    root.classList.toggle("in-lesson", inLesson);
    root.classList.toggle("in-activity", inLesson && Boolean(show.lesson.activity));
    root.classList.toggle("with-dial", Boolean(show.lesson?.dial));
    if (hadFocus) root.focus({ preventScroll: true });
  }

  asItStands() {
    const { id, query, place } = this.show;
    return { id, query, place, run: this.runs[0] };
  }

  /** A change of options keeps the viewer's place; a new problem, seed or start begins afresh. */
  resume(before) {
    const { show, playhead, preferences } = this;
    const sameStory = before?.runFamilyId === show.runFamilyId;
    if (before?.landscapeId !== show.landscapeId) preferences.zoom = null;
    if (before?.landscapeId !== show.landscapeId) preferences.plane = this.runs[0].onPlane;
    if (!before) preferences.penalised = show.penalised;
    const { failure, quiet } = this.runs[0].outcome;
    if (failure && !quiet && !sameStory && !show.turned) preferences.tab = DIAGNOSIS;
    if (show.lesson) {
      playhead.stopAt = show.lesson.step;
      if (!this.applying && !show.turned) preferences.tab = "Lesson";
    }
    if (show.lesson && show.step !== null) {
      preferences.zoom = show.lesson.zoom;
      preferences.minima = show.lesson.minima;
      preferences.penalised = show.penalised;
    } else if (before?.lesson && !show.lesson) preferences.zoom = null;
    if (show.step !== null) playhead.seek(show.step);
    else if (sameStory) playhead.seek(before.playhead.atEnd ? Infinity : before.playhead.tick);
    playhead.playing = Boolean(before?.playhead.playing) && (!show.lesson || Boolean(show.turned));
  }

  /** Shows a sentence for a few seconds. */
  say(text) {
    this.toast.textContent = text;
    this.toast.hidden = false;
    clearTimeout(this.toastTimer);
    this.toastTimer = setTimeout(() => (this.toast.hidden = true), TOAST_MS);
  }

  /** Shows what the host is waiting for, until `wait(null)` or the next `load`. */
  wait(text) {
    setText(this.notice, text ?? "");
  }

  font(scale, weight = 400) {
    const size = this.em * (this.isPresenting ? Math.max(scale, 1) : scale);
    return `${weight} ${size}px ${this.fontFamily}`;
  }

  /** A view can change size on its own, as when a long sentence takes a line from it. */
  sizes() {
    const elements = [this.root, ...this.views.map(({ view }) => view.el)];
    return elements.map((each) => [each.clientWidth, each.clientHeight]).join();
  }

  goTo(tick, options) {
    this.overview = false;
    this.playhead.pause();
    this.playhead.seek(tick, options);
    this.root.dataset.step = this.playhead.tick;
    this.redraw();
  }

  prefer(changes) {
    Object.assign(this.preferences, changes);
    this.relayout();
  }

  get isPresenting() {
    return this.root.classList.contains("presenting");
  }

  present(on = !this.isPresenting) {
    if (on === this.isPresenting) return;
    this.root.classList.toggle("presenting", on);
    this.arrange();
    this.relayout();
    this.host.presented?.(on);
    // Where full screen is refused, the class alone still fills the window.
    if (on) this.root.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
  }

  /** After a change of size or theme: every canvas measures and paints itself again. */
  relayout(pixelRatio = devicePixelRatio) {
    if (!this.root.isConnected) return;
    this.pixelRatio = pixelRatio;
    const style = getComputedStyle(this.root);
    this.em = parseFloat(style.fontSize);
    this.fontFamily = style.fontFamily;
    this.theme = themeAround(this.root.parentElement);
    for (const name of ["ink", "muted", "paper", "well", "grid", "alarm", "ghost", "good"])
      this.root.style.setProperty(`--${name}`, this.theme[name]);
    this.root.style.setProperty("--best-ground", `rgb(${this.theme.ground.low})`);
    this.root.style.setProperty("--worst-ground", `rgb(${this.theme.ground.high})`);
    this.root.style.colorScheme = this.theme.dark ? "dark" : "light";
    if (!this.show) return;
    this.layoutCount += 1;
    this.laidOutAt = this.sizes();
    this.draw();
    this.redraw();
  }

  redraw() {
    this.frameRequest ??= requestAnimationFrame((now) => {
      this.frameRequest = null;
      const seconds = (now - (this.lastFrame ?? now)) / 1000;
      if (this.playhead.moving) this.playhead.advance(Math.min(seconds, LONGEST_FRAME));
      this.draw();
      this.lastFrame = this.playhead.moving ? now : null;
      if (this.playhead.moving) this.redraw();
    });
  }

  draw() {
    const { playhead, root } = this;
    if (playhead.playing && !this.dial.isTurning) this.overview = false;
    if (this.ghost?.search !== this.runs[0].latestEnded(playhead.tick)) this.ghost = null;
    paintingLast(() => {
      for (const { view, run } of this.views) view.draw(playhead.frame(run));
      this.transport.draw();
      this.dial.draw();
    });
    root.dataset.step = playhead.tick;
    root.dataset.moving = playhead.moving;
    if (playhead.playing || this.rested === playhead.tick) return;
    this.rested = playhead.tick;
    this.host.rest?.(playhead.tick);
  }

  disposeViews() {
    for (const { view } of this.views.splice(0)) {
      this.resizes.unobserve(view.el);
      view.survey?.want(null);
      view.surface?.dispose?.();
      view.dispose?.();
    }
  }

  destroy() {
    this.dial.dispose();
    this.disposeViews();
    this.resizes.disconnect();
    this.listeners.abort();
    cancelAnimationFrame(this.frameRequest);
    this.skipLink.remove();
    this.root.remove();
  }
}
