// The Export menu: every way to take the run on screen away. It offers what the host can serve.

import { field, Menu } from "../controls/menu.js";
import { download, el, icon } from "../core/dom.js";
import { embeddingHtml } from "./embed.js";
import { savePage } from "./saved-page.js";
import { savePicture } from "./snapshot.js";
import { saveVideo, StretchFields } from "./video.js";

/** @import { IconName } from "../core/dom.js" */
/** @import { ControlInputs } from "../stage.js" */
/** @import { Host } from "../types/host.js" */

/**
 * Resolves to whether `text` could be put on the clipboard, which plain http does not have.
 * @param {string} text
 */
async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

const TUNED_LINK = "A tuned run may take other steps on another machine, or with another NumPy.";

export class ExportMenu {
  #controls;
  /** The index of the run, among those side by side, that the files are of. */
  #scene = 0;
  #menu = new Menu("Export", () => this.#contents());
  #shownText = el("div", { class: "shown-text", role: "status" });
  el = this.#menu.el;

  /** @param {ControlInputs} controls */
  constructor(controls) {
    this.#controls = controls;
  }

  #contents() {
    const controls = this.#controls;
    const { link, page, file } = controls.host;
    const fields = new StretchFields(controls.state.playhead, () => {
      video.disabled = !fields.stretch;
    });
    const video = this.#item("film", "Save video", "GIF, for slides", async () => {
      if (fields.stretch) await saveVideo(controls, fields.stretch, fields.fileName);
    });
    video.disabled = !fields.stretch;
    this.#shownText.replaceChildren();
    return [
      link && this.#item("link", "Copy link", "to this step", () => this.#copyLink(link)),
      link && controls.state.payload.isTuned && el("p", { class: "muted remark" }, TUNED_LINK),
      link &&
        this.#item("code", "Copy HTML", "to embed this figure", () => this.#copyHtml(link), {
          closes: false,
        }),
      this.#item("camera", "Save picture", "PNG", () => savePicture(controls)),
      page && this.#item("page", "Save web page", "plays offline", () => savePage(controls, page)),
      video,
      fields.el,
      file && this.#files(file),
      this.#shownText,
    ];
  }

  /**
   * Returns a button that closes the menu and calls `action`, whose failure becomes a toast.
   * @param {IconName} iconName
   * @param {string} name
   * @param {string} note
   * @param {() => Promise<void>} action
   */
  #item(iconName, name, note, action, { closes = true } = {}) {
    const onclick = async () => {
      if (closes) this.#menu.close();
      try {
        await action();
      } catch (error) {
        this.#menu.close();
        this.#controls.toast(error instanceof Error ? error.message : "This could not be saved.");
      }
    };
    const label = [icon(iconName), name, " ", el("span", { class: "muted" }, note)];
    return el("button", { type: "button", class: "item", onclick }, label);
  }

  /**
   * Returns the buttons for a run's data, after a choice of run if there are several.
   * @param {Required<Host>["file"]} fetchFile
   */
  #files(fetchFile) {
    const { runs, racers, tracks } = this.#controls.state;
    const { python } = this.#controls.host;
    /** @type {(kind: string, iconName: IconName, name: string, note: string) => HTMLElement} */
    const file = (kind, iconName, name, note) =>
      this.#item(iconName, name, note, async () => {
        const { name: fileName, text } = await fetchFile(kind, this.#scene);
        download(new Blob([text]), fileName);
      });
    const choice = el(
      "select",
      {
        onchange: () => {
          this.#scene = choice.selectedIndex;
          offer();
        },
      },
      tracks.map(({ title }, i) => el("option", { selected: i === this.#scene }, title)),
    );
    const showPython = async () => {
      const text = await python?.(this.#scene);
      if (text) this.#showText(text, await copy(text));
    };
    const evaluations = file("evaluations", "table", "Evaluations", "CSV");
    const items = [
      file("run", "file", "Run file", "JSON, to open again"),
      evaluations,
      runs.some((run) => run.earlier) && file("earlier", "table", "Earlier points", "CSV"),
      file("optima", "table", "Optima", "CSV"),
      python &&
        this.#item("code", "Copy Python", "that repeats the run", showPython, { closes: false }),
    ].filter((item) => item instanceof HTMLElement);
    // A rival is known only by its evaluations.
    const offer = () => {
      for (const item of items)
        item.hidden = Boolean(racers.at(this.#scene)?.rival) && item !== evaluations;
    };
    offer();
    return el(
      "div",
      { class: "items files" },
      tracks.length > 1 && field("Data of", choice),
      items,
    );
  }

  /**
   * Shows `text` in the menu, selected for copying by hand unless it `isCopied`.
   * @param {string} text
   * @param {boolean} isCopied
   */
  #showText(text, isCopied) {
    this.#menu.open();
    const block = el("pre", {}, text);
    const note = isCopied ? "This is copied:" : "Copy this from here:";
    this.#shownText.replaceChildren(el("p", { class: "muted" }, note), block);
    block.scrollIntoView({ block: "nearest" });
    if (!isCopied) getSelection()?.selectAllChildren(block);
  }

  /**
   * Returns the address of this step.
   * @param {Required<Host>["link"]} linkTo
   */
  #link(linkTo) {
    const { state } = this.#controls;
    return linkTo(state.playhead.tick, state.runs.at(0)?.space ? state.choices.plane : null);
  }

  /** @param {Required<Host>["link"]} linkTo */
  async #copyLink(linkTo) {
    const link = this.#link(linkTo);
    if (await copy(link)) this.#controls.toast("The link to this step is copied.");
    else this.#showText(link, false);
  }

  /** @param {Required<Host>["link"]} linkTo */
  async #copyHtml(linkTo) {
    const { state, activeSlider } = this.#controls;
    const html = embeddingHtml(this.#link(linkTo), state.payload.title, activeSlider()?.name);
    this.#showText(html, await copy(html));
  }
}
