// Saves the current frame as a PNG, with every canvas, drawing and word where it is on screen.

import { download, el } from "../core/dom.js";
import { line } from "../core/drawing.js";

const SCALE = 2;
const MARGIN = 12;
const LEFT_OUT =
  "button:not([aria-selected=true]), .readout, details:not([open]) > p, .surface svg";

const isShown = (element) => element.checkVisibility() && !element.closest(LEFT_OUT);

/** Resolves to an image of an SVG element without its text, which is painted separately. */
async function svgImage(node, box) {
  const copy = node.cloneNode(true);
  const image = new Image();
  copy.setAttribute("width", box.width);
  copy.setAttribute("height", box.height);
  copy.querySelectorAll("text").forEach((text) => text.remove()); // an image cannot use the page's fonts
  image.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(copy))}`;
  await image.decode();
  return image;
}

/** Returns whether `box` is wholly visible in the scrolling panel around `element`, if any. */
function isInView(element, box) {
  const frame = element.closest(".scroll, .prose")?.getBoundingClientRect();
  return !frame || (box.top >= frame.top - 1 && box.bottom <= frame.bottom + 1);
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

/** Pauses the player, paints its views on one canvas, and downloads that. */
export async function savePicture(player) {
  const source = player.root.querySelector(".views");
  const bounds = source.getBoundingClientRect();
  const canvas = el("canvas", {
    width: (bounds.width + 2 * MARGIN) * SCALE,
    height: (bounds.height + 2 * MARGIN) * SCALE,
  });
  const context = canvas.getContext("2d");
  const { tick } = player.playhead;
  player.goTo(tick);
  player.relayout(SCALE);
  context.fillStyle = player.theme.paper;
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.scale(SCALE, SCALE);
  context.translate(MARGIN - bounds.left, MARGIN - bounds.top);
  for (const node of [...source.querySelectorAll("canvas, svg")].filter(isShown)) {
    const box = node.getBoundingClientRect();
    if (!box.width || !box.height || !isInView(node, box)) continue;
    const image = node instanceof SVGElement ? await svgImage(node, box) : node;
    within(context, node, () => context.drawImage(image, box.left, box.top, box.width, box.height));
  }
  for (const key of [...source.querySelectorAll(".key")].filter(isShown)) paintKey(context, key);
  const texts = document.createTreeWalker(source, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const { parentElement } = texts.currentNode;
    if (isShown(parentElement))
      within(context, parentElement, () => paintWords(context, texts.currentNode));
  }
  player.relayout();
  download(await new Promise((resolve) => canvas.toBlob(resolve)), `gbnm-step-${tick}.png`);
}
