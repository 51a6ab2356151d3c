// Pointer gestures on a plot: drag to pan, wheel to zoom, click, hover.
// One finger is left to scroll the page; two pan and zoom.

const CLICK_SLOP = 4; // pixels that a click may wander
const NARROWEST = 1e-11;
const ZOOM_PER_PIXEL = 0.002; // a wheel reports its movement either in pixels or in lines
const ZOOM_PER_LINE = 0.06;

/**
 * Listens for gestures on `element`. `viewport()` gives the plot's current viewport. `change` gets
 * each new window, and `click` and `hover` get a point; `hover` gets null when the pointer leaves.
 */
export function panAndZoom(element, { viewport, change, click, hover }) {
  const pixel = (event) => {
    const box = element.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };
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
    change(drag.viewport.window.map((edge, i) => edge + grabbed[i >> 1] - under[i >> 1]));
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
      change(now.window.map((edge, i) => centre[i >> 1] + (edge - centre[i >> 1]) * factor));
    },
    { passive: false },
  );

  let pinch = null;
  const grip = ({ touches }) => {
    const fingers = [...touches].filter(({ target }) => element.contains(target)).map(pixel);
    if (fingers.length !== 2) return null;
    const [[x0, y0], [x1, y1]] = fingers;
    return { middle: [(x0 + x1) / 2, (y0 + y1) / 2], span: Math.hypot(x1 - x0, y1 - y0) || 1 };
  };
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
      change(window.map((edge, i) => grabbed[i >> 1] + (edge - under[i >> 1]) * factor));
  };
  for (const type of ["touchstart", "touchmove"])
    element.addEventListener(type, onTouch, { passive: false });
}
