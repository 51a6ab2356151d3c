// Paints the player's views on one canvas, with every drawing and word where it is on screen.

import { download, el } from "../core/dom.js";
import { line } from "../drawing/shapes.js";

const PICTURE_SCALE = 2;
const MARGIN = 12;
const OVERHANG = 4; // pixels by which the box of a word may stick out of its line
const STATUS_HEIGHT = 1.6; // in em
const SURFACE_POLL_MS = 20;
const LEFT_OUT =
  "button:not([aria-selected=true], :has(canvas)), .readout, details:not([open]) > p, .surface *";
// An SVG image cannot see the page's style sheets, so these are written into it.
const SVG_STYLES = ["fill", "stroke", "stroke-width", "stroke-dasharray", "opacity", "display"];

const isShown = (element) => element.checkVisibility() && !element.closest(LEFT_OUT);
const everyElement = (root) => [root, ...root.querySelectorAll("*")];

/** Returns an element's children. One that has no box of its own gives way to its children. */
const boxesIn = (parent) =>
  [...parent.children].flatMap((child) =>
    getComputedStyle(child).display === "contents" ? boxesIn(child) : child,
  );

const loadImage = (src) =>
  new Promise((resolve, reject) => {
    const image = el("img", { src, onload: () => resolve(image), onerror: reject });
  });

/** Returns the markup of an SVG element without its text, which is painted separately. */
function svgMarkup(node, box) {
  const copy = node.cloneNode(true);
  const originals = everyElement(node);
  everyElement(copy).forEach((part, i) => {
    const style = getComputedStyle(originals[i]);
    for (const name of SVG_STYLES) part.style.setProperty(name, style.getPropertyValue(name));
  });
  copy.setAttribute("width", box.width);
  copy.setAttribute("height", box.height);
  copy.querySelectorAll("text").forEach((text) => text.remove()); // an image cannot use the page's fonts
  return new XMLSerializer().serializeToString(copy);
}

/** Returns whether `box` is wholly visible in the scrolling panel around `element`, if any. */
function isInView(element, box) {
  const frame = element.closest(".scroll, .prose")?.getBoundingClientRect();
  return !frame || (box.top >= frame.top - OVERHANG && box.bottom <= frame.bottom + OVERHANG);
}

/** Paints only the part of `element` that is not scrolled away or cut short. */
function within(context, element, paint) {
  context.save();
  for (const frame of [element.closest(".rows, .wrapping"), element.closest(".name > *")].filter(
    Boolean,
  )) {
    const { left, top, width, height } = frame.getBoundingClientRect();
    context.beginPath();
    context.rect(left, top, width, height);
    context.clip();
  }
  paint();
  context.restore();
}

/** Paints a text node word by word, each where the browser has laid it out. */
function paintWords(context, node) {
  const parent = node.parentElement;
  const style = getComputedStyle(parent);
  const range = new Range();
  const zoom = parent.getScreenCTM?.().a ?? 1;
  context.font = `${style.fontWeight} ${parseFloat(style.fontSize) * zoom}px ${style.fontFamily}`;
  context.fillStyle = parent instanceof SVGElement ? style.fill : style.color;
  context.textBaseline = "middle";
  for (const { 0: word, index } of node.data.matchAll(/\S+/g)) {
    range.setStart(node, index);
    range.setEnd(node, index + word.length);
    const [box] = range.getClientRects();
    if (box && isInView(parent, box)) context.fillText(word, box.left, box.top + box.height * 0.54);
  }
}

/** Paints the stroke before a legend's name, which is a CSS `::before` and not a node. */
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

/** Paints an element's background: its colour, or the ramp of a colour key. */
function paintBackground(context, element, box, theme) {
  const style = getComputedStyle(element);
  context.fillStyle = style.backgroundColor;
  if (element.matches(".ramp")) {
    const ramp = context.createLinearGradient(box.left, 0, box.right, 0);
    ramp.addColorStop(0, `rgb(${theme.landscape.low})`);
    ramp.addColorStop(1, `rgb(${theme.landscape.high})`);
    context.fillStyle = ramp;
  } else if (style.backgroundColor === "rgba(0, 0, 0, 0)") return;
  context.beginPath();
  context.roundRect(box.left, box.top, box.width, box.height, parseFloat(style.borderRadius) || 0);
  context.fill();
}

/** Takes pictures of a player, all of one size. Call `finish` after the last. */
export class Camera {
  /** A picture has `scale` pixels for each on the page, or fewer if it would be over `width`. */
  constructor(player, { scale, width = Infinity }) {
    this.player = player;
    this.images = new Map(); // the previous picture's images, by what they show
    const size = this.bounds();
    this.scale = Math.min(scale, width / size.width);
    this.canvas = el("canvas", {
      width: Math.round(size.width * this.scale),
      height: Math.round(size.height * this.scale),
    });
    this.context = this.canvas.getContext("2d", { willReadFrequently: true });
  }

  /** Returns the views above the controls. On a wide screen that is all of them. */
  views() {
    const { root, transport } = this.player;
    const { top } = transport.playButton.getBoundingClientRect();
    return boxesIn(root.querySelector(".views")).filter(
      (view) => view.checkVisibility() && view.getBoundingClientRect().top < top,
    );
  }

  surfaces() {
    return this.player.views.map(({ view }) => view.surface).filter(Boolean);
  }

  /** Returns the part of the page that is pictured, with its margins and room for the status. */
  bounds() {
    const boxes = this.views().map((view) => view.getBoundingClientRect());
    const edge = (pick, side) => pick(...boxes.map((box) => box[side]));
    const [left, top] = [edge(Math.min, "left") - MARGIN, edge(Math.min, "top") - MARGIN];
    const width = edge(Math.max, "right") + MARGIN - left;
    const height = edge(Math.max, "bottom") + STATUS_HEIGHT * this.player.em + MARGIN - top;
    return { left, top, width, height };
  }

  /** Has the player draw its current instant at the camera's scale, and waits until it has. */
  async drawViews() {
    const { player, scale } = this;
    const draw = () => {
      player.draw();
      const hasChanged = player.pixelRatio !== scale || player.sizes() !== player.laidOutAt;
      if (hasChanged) player.relayout(scale);
      // Finer contours would arrive at a moment that depends on the machine.
      for (const { view } of player.views) view.refiner?.setWindow(null);
    };
    const isBusy = () => this.surfaces().some(({ busy }) => busy);
    const surfaceDrawn = async () => {
      while (isBusy()) await new Promise((resolve) => setTimeout(resolve, SURFACE_POLL_MS));
    };
    await surfaceDrawn();
    draw();
    await surfaceDrawn();
  }

  /**
   * Resolves to a map from elements to their images, for the drawings that cannot be copied as a
   * canvas can: SVG, and the 3-D view, whose WebGL canvas is emptied once it is on screen.
   */
  async imagesOf(elements) {
    const [earlier, images] = [this.images, new Map()];
    this.images = new Map();
    const add = async (element, key, address) => {
      const image = this.images.get(key) ?? earlier.get(key) ?? (await loadImage(await address()));
      this.images.set(key, image);
      images.set(element, image);
    };
    for (const node of elements.filter((element) => element instanceof SVGSVGElement)) {
      const box = node.getBoundingClientRect();
      if (!box.width || !box.height || !isInView(node, box)) continue;
      const markup = svgMarkup(node, box);
      await add(node, markup, () => `data:image/svg+xml,${encodeURIComponent(markup)}`);
    }
    for (const surface of this.surfaces().filter(({ el, shown }) => shown && elements.includes(el)))
      await add(surface.el, surface.shown, () =>
        surface.plotly.toImage(surface.el, { format: "png", scale: this.scale }),
      );
    return images;
  }

  /** Paints the player's current instant on `canvas`. */
  async shoot() {
    const { player, canvas, context } = this;
    await this.drawViews();
    const elements = this.views().flatMap(everyElement).filter(isShown);
    const images = await this.imagesOf(elements);
    const { left, top, width, height } = this.bounds();
    // A long sentence may have made the views taller than they were for the first picture.
    const scale = Math.min(this.scale, (canvas.width + 1) / width, (canvas.height + 1) / height);
    const onPixel = (length) => Math.round(length * scale) / scale; // so that lines stay sharp
    context.reset();
    context.fillStyle = player.theme.paper;
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.scale(scale, scale);
    context.translate(-onPixel(left), -onPixel(top));
    for (const element of elements) {
      const box = element.getBoundingClientRect();
      if (!box.width || !box.height || !isInView(element, box)) continue;
      const image = element instanceof HTMLCanvasElement ? element : images.get(element);
      within(context, element, () => {
        paintBackground(context, element, box, player.theme);
        if (image?.width)
          context.drawImage(image, ...[box.left, box.top, box.width, box.height].map(onPixel));
        if (element.matches(".key")) paintKey(context, element);
      });
    }
    for (const element of elements)
      for (const node of element.childNodes)
        if (node instanceof Text) within(context, element, () => paintWords(context, node));
    context.font = player.font(0.95);
    context.fillStyle = player.theme.muted;
    context.textBaseline = "alphabetic";
    const status = player.transport.status.textContent;
    context.fillText(status, left + MARGIN, top + height - MARGIN, width - 2 * MARGIN);
  }

  /** Has the player draw for the screen again. */
  finish() {
    this.player.relayout();
  }
}

/** Pauses the player, and downloads its views as a PNG. */
export async function savePicture(player) {
  const { tick } = player.playhead;
  const camera = new Camera(player, { scale: PICTURE_SCALE });
  player.playhead.pause();
  player.playhead.seek(tick);
  try {
    await camera.shoot();
  } finally {
    camera.finish();
  }
  download(await new Promise((resolve) => camera.canvas.toBlob(resolve)), `gbnm-step-${tick}.png`);
}
