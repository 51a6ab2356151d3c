// Gives a browser that is too old one sentence in place of the page. It is every page's first
// script, and is written in ECMAScript 5 so that such a browser can run it.

/* exported checkBrowser */
function checkBrowser(hasStreamlit) {
  var runsThePlayer =
    window.CSS &&
    CSS.supports("color", "light-dark(#000, #fff)") && // the last to reach Chrome and Safari
    "togglePopover" in document.documentElement; // the last to reach Firefox
  // Streamlit's own scripts need the methods of iterators, which came later still.
  if (runsThePlayer && (!hasStreamlit || "toArray" in [].keys())) return;
  var oldest = hasStreamlit
    ? "Chrome 123, Edge 123, Firefox 131 or Safari 18.4 (iOS 18.4"
    : "Chrome 123, Edge 123, Firefox 125 or Safari 17.5 (iOS 17.5";
  var sentence = "This browser is too old for this page of GBNM Explorer, which needs at least ";
  sentence += oldest + " on an iPhone or iPad).";
  document.write('<p style="margin: 2em; font: 1.2em/1.5 sans-serif">' + sentence + "</p>");
  // A plaintext element has no end, so the rest of the page becomes hidden text and never runs.
  document.write('<plaintext style="display: none">');
}
