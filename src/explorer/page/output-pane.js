// The output, in pieces. Those that come after the present step are dim.

import { byId, onKey } from "./dom.js";
import { clamp } from "./ranges.js";
import { TextView, layerOf } from "./text-view.js";
import { count, numeral } from "./wording.js";
/** @import { State } from "./state.js" */

export class OutputPane {
  #view = new TextView(byId("output-rows"), (offset) => this.#pick(offset));
  /** Which of the lit ranges was last shown. */
  #litShown = 0;

  /** @param {State} state */
  constructor(state) {
    this.state = state;
    const { output } = state.run;
    byId("output-note").textContent = count(output.starts.length, "line");
    this.#view.show(output);
    onKey(this.#view.list.box, (key) => this.#move(key));
    byId("previous-lit").addEventListener("click", () => this.showLit(-1));
    byId("next-lit").addEventListener("click", () => this.showLit(1));
    state.onChange((chooser) => this.#draw(chooser !== this));
  }

  /** @param {number} onwards How many lit places to move on by, going round at the ends. */
  showLit(onwards) {
    const { ranges } = this.state.lights.output;
    if (ranges.length > 0) {
      this.#litShown = (this.#litShown + onwards + ranges.length) % ranges.length;
      this.#view.reveal(ranges[this.#litShown].start);
      byId("lit-note").textContent = `${numeral(this.#litShown + 1)} of ${numeral(ranges.length)} lit`;
    }
    this.#view.list.draw();
  }

  /** @param {number} offset */
  #pick(offset) {
    const { run } = this.state;
    this.state.choose({ kind: "output", range: run.rangeOf(run.pieceAt(offset)) }, this);
  }

  /** @param {string} key */
  #move(key) {
    const { lights, run } = this.state;
    if ((key !== "ArrowLeft" && key !== "ArrowRight") || run.pieceCount === 0) return false;
    const lit = lights.output.ranges.at(0);
    const offset = lit ? (key === "ArrowLeft" ? lit.start - 1 : lit.end) : 0;
    const { start } = run.rangeOf(run.pieceAt(clamp(offset, 0, run.output.text.length)));
    this.#view.reveal(start);
    this.#pick(start);
    return true;
  }

  /** @param {boolean} reveals */
  #draw(reveals) {
    const { lights, run, step } = this.state;
    this.#view.layers = [
      (offset) => {
        const piece = run.pieceAt(offset);
        return [run.pieces.step[piece] > step ? "piece later" : "piece", run.rangeOf(piece).end];
      },
      layerOf(lights.output, "lit"),
    ];
    const { ranges } = lights.output;
    byId("lit-places").hidden = ranges.length < 2;
    this.#litShown = lights.mainOutput;
    if (reveals) this.showLit(0);
    else this.#view.list.draw();
  }
}
