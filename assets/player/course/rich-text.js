// Rich text, as Python sends it: a list of nodes, each a string or `[tag, attributes, ...children]`.
// Text always stays text, and nothing in it runs.

import { el } from "../core/dom.js";

/** @import { Markup } from "../types/columns.js" */
/** @import { RichText } from "../types/payload.js" */

const MATHML = "http://www.w3.org/1998/Math/MathML";

/**
 * Returns the MathML element for a node.
 * @param {string | Markup} node
 * @returns {string | Element}
 */
export function mathml(node) {
  if (typeof node === "string") return node;
  const [tag, attributes, ...children] = node;
  const element = document.createElementNS(MATHML, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.map(mathml));
  return element;
}

/**
 * Returns the elements and strings for rich text, or for a plain string.
 * @param {RichText} nodes
 * @returns {(string | Element)[]}
 */
export function richText(nodes) {
  if (typeof nodes === "string") return [nodes];
  return nodes.map((node) => {
    if (typeof node === "string") return node;
    const [tag, { href }, ...children] = node;
    if (tag === "math") return mathml(node);
    // A link opens beside the lesson, so that a lecture keeps its place.
    if (tag === "a")
      return el("a", { href, target: "_blank", rel: "noopener" }, richText(children));
    return el(tag === "p" ? "p" : "b", {}, richText(children));
  });
}

/**
 * Returns the words of rich text, without their formatting.
 * @param {RichText} nodes
 * @returns {string}
 */
export function plainText(nodes) {
  if (typeof nodes === "string") return nodes;
  /** @param {Markup} node */
  const words = ([, { alttext }, ...children]) => alttext ?? plainText(children);
  return nodes.map((node) => (typeof node === "string" ? node : words(node))).join("");
}
