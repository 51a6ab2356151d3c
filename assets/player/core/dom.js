// Small helpers for building elements. Text always goes in as text, never as markup.

/** @typedef {Node | string | number | false | null | undefined} Child */
/** @typedef {Child | readonly (Child | readonly Child[])[]} Children */
/** @typedef {Partial<GlobalEventHandlers> & Record<string, unknown>} Attributes */

/**
 * Gives a node its attributes, handlers (`on…`) and children. False and null are left out.
 * @template {Element} T
 * @param {T} node
 * @param {Attributes} attributes
 * @param {Children[]} children
 */
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) Reflect.set(node, name, value);
    else if (value !== false && value != null) node.setAttribute(name, String(value));
  }
  for (const child of children.flat(2))
    if (child != null && child !== false) node.append(child instanceof Node ? child : `${child}`);
  return node;
}

/**
 * Returns a new HTML element.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {...Children} children
 */
export const el = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);

/**
 * Returns a new SVG element.
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {...Children} children
 */
export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/**
 * Sets a node's text, unless it has that text already.
 * @param {Node} node
 * @param {string} text
 */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/**
 * Has the browser save `blob` as a file.
 * @param {Blob} blob
 * @param {string} name
 */
export function download(blob, name) {
  const href = URL.createObjectURL(blob);
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}

const ICONS = {
  play: "M7 4.5v15l12-7.5z",
  pause: "M7 5h3v14H7zM14 5h3v14h-3z",
  next: "M9 5l7 7-7 7",
  previous: "M15 5l-7 7 7 7",
  nextRestart: "M6 5l7 7-7 7M18 5v14",
  previousRestart: "M18 5l-7 7 7 7M6 5v14",
  present: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
  camera: "M3 8h4l2-3h6l2 3h4v11H3zM12 10a3 3 0 100 6 3 3 0 000-6",
  link: "M10 14l4-4M11 7l2-2a4 4 0 016 6l-2 2M13 17l-2 2a4 4 0 01-6-6l2-2",
  page: "M12 4v11M7 11l5 5 5-5M5 20h14",
  film: "M3 5h18v14H3zM10 9v6l5-3z",
  table: "M4 5h16v14H4zM4 10h16M10 5v14",
  file: "M6 3h8l4 4v14H6zM14 3v4h4",
  code: "M8 7l-5 5 5 5M16 7l5 5-5 5",
  up: "M8 14l4-4 4 4",
};

/** @typedef {keyof typeof ICONS} IconName */

/** @param {IconName} name */
export const icon = (name) =>
  svg(
    "svg",
    { viewBox: "0 0 24 24", class: `icon ${name}`, "aria-hidden": "true" },
    svg("path", { d: ICONS[name] }),
  );

/**
 * Returns a button that shows an icon.
 * @param {IconName} name
 * @param {string} label
 * @param {string} key the shortcut that its tooltip names, or empty
 * @param {() => void} onclick
 */
export const iconButton = (name, label, key, onclick) =>
  el(
    "button",
    { type: "button", "aria-label": label, title: key ? `${label} (${key})` : label, onclick },
    icon(name),
  );

/**
 * Returns a button that stays down when pressed.
 * @param {string} label
 * @param {string} title
 * @param {boolean} pressed
 * @param {(pressed: boolean) => void} onchange
 */
export function toggle(label, title, pressed, onchange) {
  const button = el("button", { type: "button", title, "aria-pressed": String(pressed) }, label);
  button.onclick = () => {
    pressed = !pressed;
    button.setAttribute("aria-pressed", String(pressed));
    onchange(pressed);
  };
  return button;
}

/**
 * Returns a table with these headings over these rows.
 * @param {Children[]} headings
 * @param {HTMLTableRowElement[]} rows
 */
export function table(headings, rows) {
  const head = el(
    "tr",
    {},
    headings.map((heading) => el("th", {}, heading)),
  );
  return el("table", {}, el("thead", {}, head), el("tbody", {}, rows));
}

/**
 * Returns a table row that acts as a link, for both the mouse and the keyboard.
 * @param {Children[]} cells
 * @param {() => void} onclick
 */
export const clickableRow = (cells, onclick) =>
  el(
    "tr",
    { tabindex: 0, onclick, onkeydown: ({ key }) => key === "Enter" && onclick() },
    cells.map((cell) => el("td", {}, cell)),
  );

/**
 * Returns the sentence of something that was thrown.
 * @param {unknown} error
 */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/**
 * Returns whether something that was thrown says that asking again may help.
 * @param {unknown} error
 */
export const isTransient = (error) =>
  error instanceof Error && "isTransient" in error && error.isTransient === true;
