// The Streamlit side of three components (gbnm/ui/components.py).

import { Player } from "../player.js";
import { unpack } from "../core/run.js";
import { themeAround } from "../core/theme.js";

const players = new WeakMap();
let plotly;

/** Resolves to undefined if the server has gone away; the next call tries again. */
function loadPlotly(path) {
  return (plotly ??= new Promise((resolve) => {
    const script = Object.assign(document.createElement("script"), { src: path });
    script.onload = () => resolve(window.Plotly);
    script.onerror = () => resolve((plotly = undefined));
    document.head.append(script);
  }));
}

function addressAt(step) {
  const url = new URL(location.href);
  step ? url.searchParams.set("step", step) : url.searchParams.delete("step");
  return url.href.replaceAll("%2C", ",");
}

/** Requests for finer contours or an exported page. They travel through a component of their own, in a fragment. */
const surveys = {
  waiting: new Map(),
  count: 0,
  ask(show, request) {
    return new Promise((resolve) => {
      const ticket = `${show}/${(this.count += 1)}`;
      this.waiting.set(ticket, { request: { ...request, ticket, show }, resolve });
      // One message for all that ask together: a second would cancel the first's rerun.
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.send?.([...this.waiting.values()].slice(-6).map((each) => each.request)), 20);
    });
  },
};

export function surveyor({ data, setTriggerValue }) {
  surveys.send = (requests) => setTriggerValue("requests", requests);
  for (const { ticket, answer } of data.answers) {
    if (answer) surveys.waiting.get(ticket)?.resolve(unpack(answer));
    surveys.waiting.delete(ticket);
  }
}

/** Called again for each change of data or theme, and keeps one player through them all. */
export function player(call) {
  const { parentElement } = call, instance = players.get(parentElement)?.instance ?? new Player(parentElement);
  players.set(parentElement, { instance, call });
  update(instance, call);
  return () => {
    // Streamlit also cleans up after a call that a newer one overtook while this script was loading.
    if (players.get(parentElement)?.call !== call) return;
    players.delete(parentElement);
    instance.destroy();
  };
}

function update(instance, { data, setTriggerValue }) {
  const show = JSON.parse(new TextDecoder().decode(data)), page = location.pathname;
  if (instance.show?.id === show.id) return instance.relayout(); // the theme may have changed
  let timer;
  instance.load(show, {
    sample: (request) => surveys.ask(show.id, request),
    page: (step) => surveys.ask(show.id, { page: true, step }),
    plotly: () => loadPlotly(show.plotly),
    start: show.clickToStart && ((point) => setTriggerValue("start", point)),
    link: show.linkable && addressAt,
    rest(step) {
      clearTimeout(timer);
      const isCurrent = () => instance.root.isConnected && instance.show.id === show.id && location.pathname === page;
      if (show.linkable) timer = setTimeout(() => isCurrent() && history.replaceState(history.state, "", addressAt(step)), 150);
    },
  });
}

/** A Plotly figure that reports a click anywhere on its axes, not only on a point. */
export async function clickable({ parentElement, data, setTriggerValue }) {
  const Plotly = await loadPlotly(data.plotly), { data: traces, layout } = JSON.parse(data.figure);
  if (!Plotly || !parentElement.isConnected) return;
  const chart = parentElement.querySelector(".gbnm-clickable") ?? parentElement.appendChild(document.createElement("div"));
  const theme = themeAround(parentElement), axis = { gridcolor: theme.grid, linecolor: theme.grid, zerolinecolor: theme.grid };
  chart.classList.add("gbnm-clickable");
  chart.style.height = `${layout.height}px`;
  layout.template = {
    layout: { font: { color: theme.ink, family: getComputedStyle(parentElement).fontFamily }, paper_bgcolor: "#0000", plot_bgcolor: "#0000", xaxis: axis, yaxis: axis },
  };
  Object.assign(layout, { dragmode: false, hovermode: false, legend: { ...layout.legend, itemclick: false } });
  await Plotly.react(chart, traces, layout, { displayModeBar: false, responsive: true, doubleClick: false, showTips: false });
  chart.dataset.drawn = +(chart.dataset.drawn ?? 0) + 1;
  chart.onclick = (event) => {
    const box = chart.querySelector(".nsewdrag").getBoundingClientRect(); // covers the axes exactly
    const shares = [(event.clientX - box.left) / box.width, (box.bottom - event.clientY) / box.height];
    if (shares.every((share) => share >= 0 && share <= 1)) setTriggerValue("click", shares);
  };
}
