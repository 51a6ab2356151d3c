// A link as a QR code over the whole player, for a class to scan.

import { field } from "./menu.js";
import { el, messageOf, svg } from "../core/dom.js";

/** @import { ControlInputs } from "../stage.js" */
/** @import { NetworkAddress } from "../types/answers.js" */

const QUIET_ZONE = 4; // the white border that scanners need, in the code's own squares

/**
 * The name of the network that the lecturer chose last.
 * @type {string | null}
 */
let chosenName = null;

/**
 * Returns the code as an SVG element. Each row is a string of 0s and 1s.
 * @param {string[]} rows
 */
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

/**
 * Returns the code of one of `addresses` with its link in words, and a choice if there are several.
 * @param {NetworkAddress[]} addresses
 */
function chooser(addresses) {
  const code = el("div", { class: "qr-code" });
  /** @param {NetworkAddress} address */
  const show = ({ rows, link }) => {
    const attributes = { href: link, target: "_blank", "data-testid": "gbnm-join-link" };
    code.replaceChildren(picture(rows), el("a", attributes, link));
  };
  const first = addresses.find(({ name }) => name === chosenName) ?? addresses[0];
  /** @param {NetworkAddress} each */
  const option = (each) => el("option", { selected: each === first }, each.name);
  const select = el("select", {}, addresses.map(option));
  select.onchange = () => {
    chosenName = addresses[select.selectedIndex].name;
    show(addresses[select.selectedIndex]);
  };
  show(first);
  return [code, addresses.length > 1 && field("Network", select)];
}

/**
 * Removes the code, and returns whether one was shown.
 * @param {HTMLElement} root
 */
export function hideQr(root) {
  const shown = root.querySelector(".qr");
  shown?.remove();
  return Boolean(shown);
}

/**
 * Shows a link as phones can reach it, under a `title` and over the elements `caption` and
 * `note`.
 * @param {Pick<ControlInputs, "root" | "host" | "toast">} controls
 * @param {string} link
 * @param {{title: string, caption?: HTMLElement | null, note?: HTMLElement | null}} options
 */
export async function showQr({ root, host, toast }, link, { title, caption = null, note = null }) {
  if (!host.addresses) return;
  try {
    const { addresses, advice } = await host.addresses(link);
    const [code, choice] = chooser(addresses);
    /** @param {MouseEvent} event */
    const onclick = ({ target }) => {
      if (target instanceof Element && !target.closest("a, label, p")) hideQr(root);
    };
    hideQr(root);
    root.append(
      el(
        "div",
        { class: "qr", onclick },
        el("h2", {}, title),
        code,
        caption,
        advice && el("p", { class: "advice" }, advice),
        el("div", { class: "qr-foot" }, note, choice, el("button", { type: "button" }, "Close")),
      ),
    );
  } catch (error) {
    toast(messageOf(error));
  }
}

/**
 * Shows the code of the class, or without one that of the current step. Hides a code that is shown.
 * @param {ControlInputs} controls
 */
export function toggleQr(controls) {
  const { root, host, state } = controls;
  if (hideQr(root) || host.classroom?.showCode?.()) return;
  if (host.link) showQr(controls, host.link(state.playhead.tick), { title: "Open this step" });
}
