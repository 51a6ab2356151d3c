// Keeps a visit to a page as one entry in the browser's history, until the visitor changes something.

const ACTIONS = ["pointerdown", "keydown", "click", "input", "drop"];

/**
 * Makes the address that a page writes on arrival replace the bare one that led there.
 *
 * A link between pages has no settings, so the page then writes its own. Streamlit adds an entry for
 * each of the two addresses, and Back would lead only to the same page without its settings.
 */
export function keepOneEntryPerArrival() {
  const push = history.pushState.bind(history);
  let hasJustArrived = false;
  for (const type of ACTIONS) addEventListener(type, () => (hasJustArrived = false), true);
  history.pushState = (state, title, url) => {
    const isSamePage = new URL(url ?? "", location.href).pathname === location.pathname;
    if (isSamePage && hasJustArrived) history.replaceState(state, title, url);
    else push(state, title, url);
    hasJustArrived = !isSamePage;
  };
}
