// Links to a test and to lessons. The one-file course has its parameters after the #.

const isOneFile = () => Boolean(document.querySelector("script#show"));
const part = () => (isOneFile() ? "hash" : "search");

/** Returns the `test` of the page's address, as it is written there, or null. */
export const linkedTest = () => new URLSearchParams(location[part()].slice(1)).get("test") || null;

/**
 * Returns the course's address with these parameters.
 * @param {Record<string, string>} parameters
 */
export function linkTo(parameters) {
  const url = new URL(isOneFile() ? "" : "learn", location.href);
  url[part()] = `${new URLSearchParams(parameters)}`;
  return url.href;
}
