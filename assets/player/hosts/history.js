// Streamlit has no public way to tell Python that an address came from Back or Forward, and a
// message that is merely late carries an old address too (gbnm/ui/state.py). So the address wears
// a new mark for as long as Streamlit takes to read it.

const MARK = "history";
let isWatching = false;

/** The current address, with one parameter set or, without a value, removed. */
export function addressWith(name, value) {
  const url = new URL(location.href);
  if (value) url.searchParams.set(name, value);
  else url.searchParams.delete(name);
  return url.href.replaceAll("%2C", ",");
}

export function replaceAddress(name, value) {
  history.replaceState(history.state, "", addressWith(name, value));
}

export function watchHistory() {
  if (isWatching) return;
  isWatching = true;
  const mark = () => replaceAddress(MARK, Math.random().toString(36).slice(2));
  addEventListener("popstate", mark, { capture: true }); // before Streamlit's listener
  addEventListener("popstate", () => replaceAddress(MARK, null)); // and after it
}
