// Gives a browser that is too old one sentence in place of the page. It is every page's first
// script, and is written in ECMAScript 5 so that such a browser can run it.

(function () {
  var isNewEnough =
    window.CSS &&
    CSS.supports("color", "light-dark(#000, #fff)") && // the last to reach Chrome and Safari
    "togglePopover" in document.documentElement; // the last to reach Firefox
  if (isNewEnough) return;
  var sentence =
    "This browser is too old for GBNM Explorer, which needs at least " +
    "Chrome 123, Edge 123, Firefox 125 or Safari 17.5 (iOS 17.5 on an iPhone or iPad).";
  document.write('<p style="margin: 2em; font: 1.2em/1.5 sans-serif">' + sentence + "</p>");
  // A plaintext element has no end, so the rest of the page becomes hidden text and never runs.
  document.write('<plaintext style="display: none">');
})();
