// A row of tabs. The style sheet decides, by the width, whether the parts that are not current are hidden.

import { byId, onKey } from "./dom.js";

export class Tabs {
  /**
   * @param {string} id
   * @param {string[]} unwanted The parts that this run has nothing for.
   */
  constructor(id, unwanted) {
    const list = byId(id);
    this.tabs = new Map([...list.querySelectorAll("button")].map((tab) => [tab.getAttribute("aria-controls") ?? "", tab]));
    for (const [part, tab] of this.tabs) {
      tab.addEventListener("click", () => this.show(part));
      if (unwanted.includes(part)) {
        tab.hidden = byId(part).hidden = true;
        this.tabs.delete(part);
      }
    }
    onKey(list, (key) => {
      if (key !== "ArrowLeft" && key !== "ArrowRight") return false;
      const shown = [...this.tabs.values()].filter((tab) => tab.offsetWidth > 0);
      const index = shown.findIndex((tab) => tab === document.activeElement) + (key === "ArrowLeft" ? -1 : 1);
      const next = shown.at(index % shown.length);
      next?.focus();
      next?.click();
      return true;
    });
  }

  /** @param {string} wanted */
  show(wanted) {
    if (!this.tabs.has(wanted)) return;
    for (const [part, tab] of this.tabs) {
      tab.ariaSelected = String(part === wanted);
      tab.tabIndex = part === wanted ? 0 : -1;
      byId(part).classList.toggle("current", part === wanted);
    }
  }

  /**
   * Shows a part, and gives the focus to what takes its keys.
   * @param {string} part
   */
  focus(part) {
    this.show(part);
    const inner = byId(part).querySelector("div[tabindex]");
    (inner instanceof HTMLElement ? inner : byId(part)).focus();
  }
}
