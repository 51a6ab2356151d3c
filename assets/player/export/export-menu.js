// The Export menu: every way to take the run on screen away. It offers what the host can serve.

import { download, el, icon } from "../core/dom.js";
import { field, Menu } from "../controls/menu.js";
import { savePicture } from "./snapshot.js";
import { saveVideo, StretchFields } from "./video.js";

/** Resolves to whether `text` could be put on the clipboard, which plain http does not have. */
async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

export class ExportMenu {
  constructor(player) {
    this.player = player;
    this.scene = 0; // which of the runs side by side the files are of
    this.menu = new Menu("Export", () => this.contents());
    this.el = this.menu.el;
  }

  contents() {
    const { player } = this;
    const { host, playhead } = player;
    const fields = new StretchFields(playhead, () => (video.disabled = !fields.stretch));
    const video = this.item("film", "Save video", "GIF, for slides", () =>
      saveVideo(player, fields.stretch, fields.fileName),
    );
    video.disabled = !fields.stretch;
    this.shownText = el("div", { class: "shown-text", role: "status" });
    return [
      host.link && this.item("link", "Copy link", "to this step", () => this.copyLink()),
      this.item("camera", "Save picture", "PNG", () => savePicture(player)),
      host.page && this.item("page", "Save web page", "plays offline", () => this.savePage()),
      video,
      fields.el,
      host.file && this.files(),
      this.shownText,
    ];
  }

  /** Returns a button that closes the menu and calls `action`, whose failure becomes a toast. */
  item(iconName, name, note, action, { closes = true } = {}) {
    const onclick = async () => {
      if (closes) this.menu.close();
      try {
        await action();
      } catch (error) {
        this.menu.close();
        this.player.showToast(error.message ?? "This could not be saved.");
      }
    };
    const label = [icon(iconName), name, " ", el("span", { class: "muted" }, note)];
    return el("button", { type: "button", class: "item", onclick }, label);
  }

  /** Returns the buttons for a run's data, after a choice of run if there are several. */
  files() {
    const { host, runs } = this.player;
    const file = (kind, iconName, name, note) =>
      this.item(iconName, name, note, async () => {
        const { name: fileName, text } = await host.file(kind, this.scene);
        download(new Blob([text]), fileName);
      });
    const choice = el(
      "select",
      {
        onchange: () => {
          this.scene = choice.selectedIndex;
          offer();
        },
      },
      runs.map((run, i) => el("option", { selected: i === this.scene }, run.title)),
    );
    const showPython = async () => {
      const text = await host.python(this.scene);
      this.showText(text, await copy(text));
    };
    const evaluations = file("evaluations", "table", "Evaluations", "CSV");
    const items = [
      file("run", "file", "Run file", "JSON, to open again"),
      evaluations,
      runs.some((run) => run.earlier) && file("earlier", "table", "Earlier points", "CSV"),
      file("optima", "table", "Optima", "CSV"),
      host.python &&
        this.item("code", "Copy Python", "that repeats the run", showPython, { closes: false }),
    ].filter(Boolean);
    // A rival is known only by its evaluations.
    const offer = () => {
      for (const item of items)
        item.hidden = Boolean(runs[this.scene].rival) && item !== evaluations;
    };
    offer();
    return el("div", { class: "items files" }, runs.length > 1 && field("Data of", choice), items);
  }

  /** Shows `text` in the menu, selected for copying by hand unless it `isCopied`. */
  showText(text, isCopied) {
    this.menu.open();
    const block = el("pre", {}, text);
    const note = isCopied ? "This is copied:" : "Copy this from here:";
    this.shownText.replaceChildren(el("p", { class: "muted" }, note), block);
    block.scrollIntoView({ block: "nearest" });
    if (!isCopied) getSelection().selectAllChildren(block);
  }

  async copyLink() {
    const { host, playhead, preferences, runs } = this.player;
    const link = host.link(playhead.tick, runs[0].space && preferences.plane);
    if (await copy(link)) this.player.showToast("The link to this step is copied.");
    else this.showText(link, false);
  }

  /** Downloads the player as one HTML file that opens at this step. */
  async savePage() {
    const { host, playhead } = this.player;
    const { tick } = playhead;
    download(
      new Blob([await host.page(tick, this.player.sliders.active?.spec)], { type: "text/html" }),
      `gbnm-step-${tick}.html`,
    );
  }
}
