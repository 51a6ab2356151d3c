// The HTML that puts a run, as a figure, into somebody's page or slide.

import { el } from "../core/dom.js";

const SIZE = { width: 800, height: 450 };

/**
 * Returns an iframe's HTML.
 * @param {string} link the address of the run and the step
 * @param {string} title the problem's name
 * @param {string} [dial] the name of the figure's slider
 */
export function embeddingHtml(link, title, dial) {
  const url = new URL(link);
  url.searchParams.set("figure", "true");
  if (dial) url.searchParams.set("dial", dial);
  const src = url.href.replaceAll("%2C", ",");
  const style = "max-width: 100%; border: 0";
  return el("iframe", { src, title: `GBNM: ${title}`, ...SIZE, style }).outerHTML;
}
