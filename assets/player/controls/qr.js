// The link to this step as a QR code over the whole player, for a class to scan.

import { el, svg } from "../core/dom.js";

const QUIET_ZONE = 4; // the white border that scanners need, in the code's own squares

/** Returns the code as an SVG element. Each row is a string of 0s and 1s. */
function picture(rows) {
  const side = rows.length + 2 * QUIET_ZONE;
  const squares = rows.flatMap((row, y) =>
    [...row].map((bit, x) => (bit === "1" ? `M${x} ${y}h1v1h-1z` : "")),
  );
  const viewBox = `${-QUIET_ZONE} ${-QUIET_ZONE} ${side} ${side}`;
  return svg(
    "svg",
    { viewBox, role: "img", "aria-label": "QR code of the link", "shape-rendering": "crispEdges" },
    svg("rect", { x: -QUIET_ZONE, y: -QUIET_ZONE, width: side, height: side, fill: "#fff" }),
    svg("path", { d: squares.join(""), fill: "#000" }),
  );
}

/** Removes the code, and returns whether one was shown. */
export function hideQr(player) {
  const shown = player.root.querySelector(".qr");
  shown?.remove();
  return Boolean(shown);
}

/** Shows the code for the current step, or hides it if it is shown. */
export async function toggleQr(player) {
  const { host, playhead } = player;
  if (hideQr(player) || !host.qr) return;
  try {
    const { rows, link } = await host.qr(host.link(playhead.tick));
    hideQr(player);
    player.root.append(
      el("div", { class: "qr", onclick: () => hideQr(player) }, picture(rows), el("p", {}, link)),
    );
  } catch (error) {
    player.showToast(error.message);
  }
}
