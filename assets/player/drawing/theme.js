// Colours for the canvases, following the page's light or dark theme.

/** @typedef {typeof LIGHT} Theme */

export const LIGHT = {
  dark: false,
  ink: "#1b2430",
  muted: "#5b6675",
  paper: "#ffffff",
  well: "#f3f6f9",
  grid: "#d5dce4",
  forbidden: [196, 60, 50],
  good: "#0a7d5a",
  alarm: "#c43c32",
  comparison: "#6a45c9", // for a ghost, a continuation and earlier points
  amber: "#c99700",
  penalty: "#0f6cab",
  gold: "#ffd84d",
  landscape: {
    low: [112, 172, 176],
    high: [250, 251, 248],
    line: [40, 84, 96],
    muted: { low: [190, 190, 194], high: [222, 221, 222], line: [128, 126, 132] },
  },
  density: { low: [255, 255, 255], high: [122, 176, 228], line: [40, 90, 150] },
};
/** @type {Theme} */
const DARK = {
  dark: true,
  ink: "#eef2f7",
  muted: "#9ba7b6",
  paper: "#0f141b",
  well: "#18202a",
  grid: "#303b49",
  forbidden: [255, 122, 107],
  good: "#4fd1a5",
  alarm: "#ff7a6b",
  comparison: "#c3adff", // for a ghost, a continuation and earlier points
  amber: "#e0b530",
  penalty: "#6db8f0",
  gold: "#ffd84d",
  landscape: {
    low: [58, 118, 124],
    high: [17, 23, 31],
    line: [160, 214, 216],
    muted: { low: [62, 60, 64], high: [38, 37, 41], line: [124, 122, 128] },
  },
  density: { low: [13, 17, 24], high: [44, 92, 148], line: [140, 186, 236] },
};

const MID_GREY = 3 * 128; // the sum of red, green and blue

/**
 * Returns the light or the dark theme. It goes by the element's text: light text means dark.
 * @param {Element} element
 */
export function themeAround(element) {
  const [red, green, blue] = (getComputedStyle(element).color.match(/[\d.]+/g) ?? []).map(Number);
  return red + green + blue > MID_GREY ? DARK : LIGHT;
}
