// A link as a QR code over the whole player, for a class to scan.

import { field } from "./menu.js";
import { el, svg } from "../core/dom.js";

const QUIET_ZONE = 4; // the white border that scanners need, in the code's own squares

let chosenName = null; // of the network that the lecturer chose last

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

/** Returns the code of one of `addresses` with its link in words, and a choice if there are several. */
function chooser(addresses) {
  const code = el("div", { class: "qr-code" });
  const show = ({ rows, link }) => {
    const attributes = { href: link, target: "_blank", "data-testid": "gbnm-join-link" };
    code.replaceChildren(picture(rows), el("a", attributes, link));
  };
  const first = addresses.find(({ name }) => name === chosenName) ?? addresses[0];
  const option = (each) => el("option", { selected: each === first }, each.name);
  const onchange = ({ target }) => {
    chosenName = addresses[target.selectedIndex].name;
    show(addresses[target.selectedIndex]);
  };
  show(first);
  const select = el("select", { onchange }, addresses.map(option));
  return [code, addresses.length > 1 && field("Network", select)];
}

/** Removes the code, and returns whether one was shown. */
export function hideQr(player) {
  const shown = player.root.querySelector(".qr");
  shown?.remove();
  return Boolean(shown);
}

/** Shows a link as phones can reach it, under a `title` and over the element `note`. */
export async function showQr(player, link, { title, note = null }) {
  try {
    const { addresses, advice } = await player.host.qr(link);
    const [code, choice] = chooser(addresses);
    const onclick = ({ target }) => target.closest("a, label, p") || hideQr(player);
    hideQr(player);
    player.root.append(
      el(
        "div",
        { class: "qr", onclick },
        el("h2", {}, title),
        code,
        advice && el("p", { class: "advice" }, advice),
        el("div", { class: "qr-foot" }, note, choice, el("button", { type: "button" }, "Close")),
      ),
    );
  } catch (error) {
    player.showToast(error.message);
  }
}

/** Shows the code of the class, or without one that of the current step. Hides a code that is shown. */
export function toggleQr(player) {
  const { classroom, link } = player.host;
  if (hideQr(player)) return;
  if (classroom?.saved) classroom.showCode();
  else if (link) showQr(player, link(player.playhead.tick), { title: "Open this step" });
}
