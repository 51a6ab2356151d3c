// A Plotly figure that reports a click anywhere on its axes, not only on a point.

import { el } from "../core/dom.js";
import { themeAround } from "../drawing/theme.js";
import { loadPlotly } from "./server.js";

/** @import { ClickableComponentData } from "../types/answers.js" */
/** @import { ComponentCall } from "../types/host.js" */

const CONFIG = { displayModeBar: false, responsive: true, doubleClick: false, showTips: false };

/**
 * Returns a Plotly template in the colours and the font of the page around `element`.
 * @param {HTMLElement} element
 */
function template(element) {
  const theme = themeAround(element);
  const axis = { gridcolor: theme.grid, linecolor: theme.grid, zerolinecolor: theme.grid };
  const font = { color: theme.ink, family: getComputedStyle(element).fontFamily };
  return {
    layout: { font, paper_bgcolor: "#0000", plot_bgcolor: "#0000", xaxis: axis, yaxis: axis },
  };
}

/**
 * Draws the component's figure, and sends each click to Python as shares of the two axes.
 * @param {ComponentCall<ClickableComponentData>} call
 */
export async function clickable({ parentElement, data, setTriggerValue }) {
  const Plotly = await loadPlotly();
  if (!Plotly || !parentElement.isConnected) return;
  const { data: traces, layout } = JSON.parse(data.figure);
  /** @type {HTMLElement} */
  const chart =
    parentElement.querySelector(".gbnm-clickable") ??
    parentElement.appendChild(el("div", { class: "gbnm-clickable" }));
  chart.style.height = `${layout.height}px`;
  const still = {
    dragmode: false,
    hovermode: false,
    legend: { ...layout.legend, itemclick: false },
  };
  await Plotly.react(
    chart,
    traces,
    { ...layout, ...still, template: template(parentElement) },
    CONFIG,
  );
  // Plotly resizes only with the window, but the sidebar is still moving after the window stops.
  if (!chart.dataset.drawn) {
    new ResizeObserver(() => chart.clientWidth && Plotly.Plots.resize(chart)).observe(
      parentElement,
    );
  }
  chart.dataset.drawn = `${Number(chart.dataset.drawn ?? 0) + 1}`;
  chart.onclick = (event) => {
    const box = chart.querySelector(".nsewdrag")?.getBoundingClientRect(); // covers the axes exactly
    if (!box) return;
    const shares = [
      (event.clientX - box.left) / box.width,
      (box.bottom - event.clientY) / box.height,
    ];
    if (shares.every((share) => share >= 0 && share <= 1)) setTriggerValue("click", shares);
  };
}
