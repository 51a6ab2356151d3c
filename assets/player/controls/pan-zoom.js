// Pointer gestures on a plot: drag to pan, wheel to zoom, click, hover.
// One finger is left to scroll the page; two pan and zoom.

const CLICK_SLOP = 4; // pixels that a click may wander
const NARROWEST = 1e-11;
const ZOOM_PER_PIXEL = 0.002; // a wheel reports its movement either in pixels or in lines
const ZOOM_PER_LINE = 0.06;

/** @import { Viewport } from "../drawing/viewport.js" */
/** @import { Point, UnitWindow } from "../types/scene.js" */

/**
 * Returns a window with each of its edges moved.
 * @param {UnitWindow} window
 * @param {(edge: number, axis: number) => number} move
 * @returns {UnitWindow}
 */
const moved = ([left, right, bottom, top], move) => [
  move(left, 0),
  move(right, 0),
  move(bottom, 1),
  move(top, 1),
];

/**
 * Listens for gestures on `element`.
 * @param {HTMLElement} element
 * @param {object} plot
 * @param {() => Viewport} plot.viewport returns the plot's current viewport
 * @param {(window: UnitWindow) => void} plot.change gets each new window
 * @param {(point: Point) => void} plot.click
 * @param {(point: Point | null) => void} plot.hover gets null when the pointer leaves
 */
export function panAndZoom(element, { viewport, change, click, hover }) {
  /** @type {(event: MouseEvent | Touch) => Point} */
  const pixel = (event) => {
    const box = element.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };
  /** @type {{from: Point, viewport: Viewport, moved: boolean} | null} */
  let drag = null;

  element.onpointerdown = (event) => {
    if (event.button !== 0) return;
    drag = { from: pixel(event), viewport: viewport(), moved: false };
    element.setPointerCapture(event.pointerId);
  };
  element.onpointermove = (event) => {
    const to = pixel(event);
    const isFinger = event.pointerType === "touch";
    if (!isFinger) hover(viewport().data(to));
    if (!drag) return;
    drag.moved ||= Math.hypot(to[0] - drag.from[0], to[1] - drag.from[1]) > CLICK_SLOP;
    if (!drag.moved || isFinger) return;
    const grabbed = drag.viewport.data(drag.from);
    const under = drag.viewport.data(to);
    change(moved(drag.viewport.window, (edge, axis) => edge + grabbed[axis] - under[axis]));
  };
  element.onpointerup = (event) => {
    if (drag && !drag.moved) click(viewport().data(pixel(event)));
    drag = null;
  };
  element.onpointercancel = () => (drag = null);
  element.onpointerleave = () => hover(null);
  element.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const now = viewport();
      const centre = now.data(pixel(event));
      const factor = Math.exp(event.deltaY * (event.deltaMode ? ZOOM_PER_LINE : ZOOM_PER_PIXEL));
      if ((now.window[1] - now.window[0]) * factor < NARROWEST) return;
      change(moved(now.window, (edge, axis) => centre[axis] + (edge - centre[axis]) * factor));
    },
    { passive: false },
  );

  /** @type {{middle: Point, span: number, viewport: Viewport} | null} */
  let pinch = null;
  /** @type {(event: TouchEvent) => {middle: Point, span: number} | null} */
  const grip = ({ touches }) => {
    const fingers = [...touches]
      .filter(({ target }) => target instanceof Node && element.contains(target))
      .map(pixel);
    if (fingers.length !== 2) return null;
    const [[x0, y0], [x1, y1]] = fingers;
    return { middle: [(x0 + x1) / 2, (y0 + y1) / 2], span: Math.hypot(x1 - x0, y1 - y0) || 1 };
  };
  /** @param {TouchEvent} event */
  const onTouch = (event) => {
    const now = grip(event);
    if (!now) return;
    if (event.cancelable) event.preventDefault();
    drag = null;
    if (event.type === "touchstart" || !pinch) pinch = { ...now, viewport: viewport() };
    const { window } = pinch.viewport;
    const factor = Math.max(pinch.span / now.span, NARROWEST / (window[1] - window[0]));
    const grabbed = pinch.viewport.data(pinch.middle);
    const under = pinch.viewport.data(now.middle);
    if (event.type === "touchmove")
      change(moved(window, (edge, axis) => grabbed[axis] + (edge - under[axis]) * factor));
  };
  element.addEventListener("touchstart", onTouch, { passive: false });
  element.addEventListener("touchmove", onTouch, { passive: false });
}
