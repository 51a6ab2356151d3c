// Paints the player's views on one canvas, with every drawing and word where it is on screen.

import { download, el } from "../core/dom.js";
import { line } from "../drawing/shapes.js";

/** @import { ControlInputs } from "../stage.js" */

const PICTURE_SCALE = 2;
const MARGIN = 12;
const OVERHANG = 4; // pixels by which the box of a word may stick out of its line
const LINE_HEIGHT = 1.6; // in em, of the problem's name over the views and the status under them
const LETTER = /./gu;
const LEFT_OUT =
  "button:not([aria-selected=true], :has(canvas)), .readout, details:not([open]) > p, .surface *";
// An SVG image cannot see the page's style sheets, so these are written into it.
const SVG_STYLES = ["fill", "stroke", "stroke-width", "stroke-dasharray", "opacity", "display"];

/** @param {Element} element */
const isShown = (element) =>
  element.checkVisibility() &&
  getComputedStyle(element).visibility === "visible" &&
  !element.closest(LEFT_OUT);
/** @param {Element} root */
const everyElement = (root) => [root, ...root.querySelectorAll("*")];

/**
 * Returns an element's children. One that has no box of its own gives way to its children.
 * @param {Element} parent
 * @returns {Element[]}
 */
const boxesIn = (parent) =>
  [...parent.children].flatMap((child) =>
    getComputedStyle(child).display === "contents" ? boxesIn(child) : child,
  );

/** @type {(src: string) => Promise<HTMLImageElement>} */
const loadImage = (src) =>
  new Promise((resolve, reject) => {
    const image = el("img", { src, onload: () => resolve(image), onerror: reject });
  });

/**
 * Returns the markup of an SVG element without its text, which is painted separately.
 * @param {SVGSVGElement} node
 * @param {DOMRect} box
 */
function svgMarkup(node, box) {
  const copy = /** @type {SVGSVGElement} */ (node.cloneNode(true));
  const originals = everyElement(node);
  everyElement(copy).forEach((part, i) => {
    const style = getComputedStyle(originals[i]);
    if (!(part instanceof SVGElement)) return;
    for (const name of SVG_STYLES) part.style.setProperty(name, style.getPropertyValue(name));
  });
  copy.setAttribute("width", `${box.width}`);
  copy.setAttribute("height", `${box.height}`);
  copy.querySelectorAll("text").forEach((text) => text.remove()); // an image cannot use the page's fonts
  return new XMLSerializer().serializeToString(copy);
}

/**
 * Returns whether `box` is wholly visible in the scrolling panel around `element`, if any.
 * @param {Element} element
 * @param {DOMRect} box
 */
function isInView(element, box) {
  const frame = element.closest(".scroll, .prose")?.getBoundingClientRect();
  return !frame || (box.top >= frame.top - OVERHANG && box.bottom <= frame.bottom + OVERHANG);
}

/**
 * Paints only the part of `element` that is not scrolled away or cut short.
 * @param {CanvasRenderingContext2D} context
 * @param {Element} element
 * @param {() => void} paint
 */
function within(context, element, paint) {
  context.save();
  for (const frame of [element.closest(".rows, .wrapping"), element.closest(".name > *")]) {
    if (!frame) continue;
    const { left, top, width, height } = frame.getBoundingClientRect();
    context.beginPath();
    context.rect(left, top, width, height);
    context.clip();
  }
  paint();
  context.restore();
}

/**
 * Yields the matches of `pattern` in a text node, each with its box. One that is broken across
 * lines, as long code may be, comes letter by letter.
 * @param {Text} node
 * @param {RegExp} pattern
 * @param {string} text the part of the node to look in
 * @param {number} start where that part begins
 * @returns {Generator<[string, DOMRect]>}
 */
function* laidOut(node, pattern = /\S+/g, text = node.data, start = 0) {
  const range = new Range();
  for (const { 0: piece, index } of text.matchAll(pattern)) {
    range.setStart(node, start + index);
    range.setEnd(node, start + index + piece.length);
    const boxes = [...range.getClientRects()].filter((box) => box.width);
    const isBroken = boxes.some((box) => box.top >= boxes[0].top + boxes[0].height / 2);
    if (isBroken && pattern !== LETTER) yield* laidOut(node, LETTER, piece, start + index);
    else if (boxes.length) yield [piece, boxes[0]];
  }
}

/**
 * Paints a text node word by word, each where the browser has laid it out.
 * @param {CanvasRenderingContext2D} context
 * @param {Text} node
 * @param {Element} parent
 */
function paintWords(context, node, parent) {
  const style = getComputedStyle(parent);
  const zoom = parent instanceof SVGGraphicsElement ? (parent.getScreenCTM()?.a ?? 1) : 1;
  context.font = `${style.fontWeight} ${parseFloat(style.fontSize) * zoom}px ${style.fontFamily}`;
  context.fillStyle = parent instanceof SVGElement ? style.fill : style.color;
  context.textBaseline = "middle";
  for (const [word, box] of laidOut(node))
    if (isInView(parent, box)) context.fillText(word, box.left, box.top + box.height * 0.54);
}

/**
 * Paints the stroke before a legend's name, which is a CSS `::before` and not a node.
 * @param {CanvasRenderingContext2D} context
 * @param {Element} key
 */
function paintKey(context, key) {
  const { left, top, height } = key.getBoundingClientRect();
  const style = getComputedStyle(key, "::before");
  const y = top + height / 2;
  line(context, [left, y], [left + parseFloat(style.width), y], {
    stroke: style.borderTopColor,
    width: parseFloat(style.borderTopWidth),
    dash: { dashed: [5, 3], dotted: [2, 2] }[style.borderTopStyle],
  });
}

/**
 * Paints an element's background: its colour, or the ramp of a colour key.
 * @param {CanvasRenderingContext2D} context
 * @param {Element} element
 * @param {DOMRect} box
 */
function paintBackground(context, element, box) {
  const style = getComputedStyle(element);
  context.fillStyle = style.backgroundColor;
  if (element.matches(".ramp")) {
    const ramp = context.createLinearGradient(box.left, 0, box.right, 0);
    const colours = style.backgroundImage.match(/rgba?\([^)]*\)/g) ?? [];
    colours.forEach((colour, i) => ramp.addColorStop(i / (colours.length - 1), colour));
    context.fillStyle = ramp;
  } else if (style.backgroundColor === "rgba(0, 0, 0, 0)") return;
  context.beginPath();
  context.roundRect(box.left, box.top, box.width, box.height, parseFloat(style.borderRadius) || 0);
  context.fill();
}

/** A canvas that takes pictures of the player, all of one size. Call `finish` after the last. */
export class Snapshot {
  #surface;
  #stage;
  #title;
  #scale;
  /**
   * The previous picture's images, by what they show.
   * @type {Map<string, HTMLImageElement>}
   */
  #images = new Map();

  /**
   * A picture has `scale` pixels for each on the page, or fewer if it would be over `width`.
   * @param {ControlInputs} controls
   * @param {{scale: number, width?: number}} size
   */
  constructor({ state, surface, stage }, { scale, width = Infinity }) {
    this.#surface = surface;
    this.#stage = stage;
    this.#title = state.payload.title;
    const size = this.#bounds();
    this.#scale = Math.min(scale, width / size.width);
    this.canvas = el("canvas", {
      width: Math.round(size.width * this.#scale),
      height: Math.round(size.height * this.#scale),
    });
    this.context = /** @type {CanvasRenderingContext2D} */ (
      this.canvas.getContext("2d", { willReadFrequently: true })
    );
  }

  /** Returns the views above the controls. On a wide screen that is all of them. */
  #views() {
    const { el: parent, transport } = this.#stage;
    const top = transport?.playButton.getBoundingClientRect().top ?? Infinity;
    return [...parent.querySelectorAll(":scope > .views")]
      .flatMap(boxesIn)
      .filter((view) => view.checkVisibility() && view.getBoundingClientRect().top < top);
  }

  /** Returns the part of the page that is pictured, with its margins and its two added lines. */
  #bounds() {
    const boxes = this.#views().map((view) => view.getBoundingClientRect());
    /** @type {(pick: typeof Math.min, side: "left" | "right" | "top" | "bottom") => number} */
    const edge = (pick, side) => pick(...boxes.map((box) => box[side]));
    const line = LINE_HEIGHT * this.#surface.em;
    const [left, top] = [edge(Math.min, "left") - MARGIN, edge(Math.min, "top") - line - MARGIN];
    const width = edge(Math.max, "right") + MARGIN - left;
    const height = edge(Math.max, "bottom") + line + MARGIN - top;
    return { left, top, width, height };
  }

  /**
   * Waits for the views to finish drawing, and has them give up what would come later, such as
   * finer contours. Those would arrive at a moment that depends on the machine.
   */
  async #settle() {
    await Promise.all(this.#stage.views.map((view) => view.settle?.()));
  }

  /** Has the views draw the current instant at the snapshot's scale, and waits until they have. */
  async #drawViews() {
    await this.#settle();
    this.#stage.draw();
    if (this.#surface.pixelRatio !== this.#scale || this.#stage.hasResized)
      this.#surface.relayout(this.#scale);
    await this.#settle();
  }

  /**
   * Resolves to a map from elements to their images, for the drawings that cannot be copied as a
   * canvas can: SVG, and the 3-D view, whose WebGL canvas is emptied once it is on screen.
   * @param {Element[]} elements
   */
  async #imagesOf(elements) {
    const earlier = this.#images;
    /** @type {Map<Element, HTMLImageElement>} */
    const images = new Map();
    this.#images = new Map();
    /**
     * @param {Element} element
     * @param {string} key
     * @param {() => string | Promise<string>} address
     */
    const add = async (element, key, address) => {
      const image = this.#images.get(key) ?? earlier.get(key) ?? (await loadImage(await address()));
      this.#images.set(key, image);
      images.set(element, image);
    };
    for (const node of elements.filter((element) => element instanceof SVGSVGElement)) {
      const box = node.getBoundingClientRect();
      if (!box.width || !box.height || !isInView(node, box)) continue;
      const markup = svgMarkup(node, box);
      await add(node, markup, () => `data:image/svg+xml,${encodeURIComponent(markup)}`);
    }
    for (const image of this.#stage.views.flatMap((view) => view.images?.(this.#scale) ?? []))
      if (elements.includes(image.el)) await add(image.el, image.key, () => image.address());
    return images;
  }

  /** Paints the player's current instant on `canvas`. */
  async take() {
    const { canvas, context } = this;
    await this.#drawViews();
    const elements = this.#views().flatMap(everyElement).filter(isShown);
    const images = await this.#imagesOf(elements);
    await this.#settle(); // a new layout is drawn once more at the next frame, which may have come
    const { left, top, width, height } = this.#bounds();
    // A long sentence may have made the views taller than they were for the first picture.
    const scale = Math.min(this.#scale, (canvas.width + 1) / width, (canvas.height + 1) / height);
    /** @param {number} length */
    const onPixel = (length) => Math.round(length * scale) / scale; // so that lines stay sharp
    context.reset();
    context.fillStyle = this.#surface.theme.paper;
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.scale(scale, scale);
    context.translate(-onPixel(left), -onPixel(top));
    for (const element of elements) {
      const box = element.getBoundingClientRect();
      if (!box.width || !box.height || !isInView(element, box)) continue;
      const image = element instanceof HTMLCanvasElement ? element : images.get(element);
      within(context, element, () => {
        for (const part of element.getClientRects()) paintBackground(context, element, part);
        const [x, y, across, down] = [box.left, box.top, box.width, box.height].map(onPixel);
        if (image?.width) context.drawImage(image, x, y, across, down);
        if (element.matches(".key")) paintKey(context, element);
      });
    }
    for (const element of elements)
      for (const node of element.childNodes)
        if (node instanceof Text)
          within(context, element, () => paintWords(context, node, element));
    context.font = this.#surface.font(1.1, 700);
    context.fillStyle = this.#surface.theme.ink;
    context.textBaseline = "top";
    context.fillText(this.#title, left + MARGIN, top + MARGIN, width - 2 * MARGIN);
    context.font = this.#surface.font(0.95);
    context.fillStyle = this.#surface.theme.muted;
    context.textBaseline = "alphabetic";
    const status = this.#stage.transport?.status.textContent ?? "";
    context.fillText(status, left + MARGIN, top + height - MARGIN, width - 2 * MARGIN);
  }

  /** Has the views draw at the screen's own pixel density again. */
  finish() {
    this.#surface.relayout();
  }
}

/**
 * Downloads the player's views as a PNG, with the step finished, and leaves the player paused.
 * @param {ControlInputs} controls
 */
export async function savePicture(controls) {
  const { state } = controls;
  const { overview } = state;
  const { tick, playing } = state.playhead;
  const snapshot = new Snapshot(controls, { scale: PICTURE_SCALE });
  // A pause may close in on the simplex, so during play the picture is taken before it.
  const held = playing ? state.hold() : null;
  if (held) held.showInstant({ tick, glide: 1, progress: 1 });
  else state.goTo(tick);
  state.showOverview(overview);
  try {
    await snapshot.take();
  } finally {
    held?.release();
    state.pause();
    snapshot.finish();
  }
  /** @type {Blob | null} */
  const picture = await new Promise((resolve) => snapshot.canvas.toBlob(resolve));
  if (!picture) throw new Error("The browser could not make the picture.");
  download(picture, `gbnm-step-${tick}.png`);
}
