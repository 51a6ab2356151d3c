// Pointer gestures on a plot: drag to pan, wheel to zoom, click, hover.

const CLICK_SLOP = 4; // pixels that a click may wander
const NARROWEST = 1e-11;
const ZOOM_PER_PIXEL = 0.002; // a wheel counts in pixels or in lines
const ZOOM_PER_LINE = 0.06;

export function panAndZoom(element, { view, change, click, hover }) {
  const pixel = (event) => {
    const box = element.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };
  let drag = null;

  element.onpointerdown = (event) => {
    if (event.button !== 0) return;
    drag = { from: pixel(event), view: view(), moved: false };
    element.setPointerCapture(event.pointerId);
  };
  element.onpointermove = (event) => {
    const to = pixel(event);
    hover(view().data(to));
    if (!drag) return;
    drag.moved ||= Math.hypot(to[0] - drag.from[0], to[1] - drag.from[1]) > CLICK_SLOP;
    if (!drag.moved) return;
    const grabbed = drag.view.data(drag.from);
    const under = drag.view.data(to);
    change(drag.view.window.map((edge, i) => edge + grabbed[i >> 1] - under[i >> 1]));
  };
  element.onpointerup = (event) => {
    if (drag && !drag.moved) click(view().data(pixel(event)));
    drag = null;
  };
  element.onpointercancel = () => (drag = null);
  element.onpointerleave = () => hover(null);
  element.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const now = view();
      const centre = now.data(pixel(event));
      const factor = Math.exp(event.deltaY * (event.deltaMode ? ZOOM_PER_LINE : ZOOM_PER_PIXEL));
      if ((now.window[1] - now.window[0]) * factor < NARROWEST) return;
      change(now.window.map((edge, i) => centre[i >> 1] + (edge - centre[i >> 1]) * factor));
    },
    { passive: false },
  );
}
