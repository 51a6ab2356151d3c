// The link to this step as a QR code over the whole player, for a class to scan.

import { el, svg } from "../core/dom.js";

const QUIET_ZONE = 4; // modules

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

export function hideQr(stage) {
  const shown = stage.root.querySelector(".qr");
  shown?.remove();
  return Boolean(shown);
}

export async function toggleQr(stage) {
  const { host, playhead } = stage;
  if (hideQr(stage) || !host.qr) return;
  try {
    const { rows, link } = await host.qr(host.link(playhead.tick));
    hideQr(stage);
    stage.root.append(
      el("div", { class: "qr", onclick: () => hideQr(stage) }, picture(rows), el("p", {}, link)),
    );
  } catch (error) {
    stage.say(error.message);
  }
}
