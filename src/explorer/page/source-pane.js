// The source, a file at a time.

import { byId, byIdAs } from "./dom.js";
import { RangeSet } from "./ranges.js";
import { TextView, layerOf } from "./text-view.js";
import { baseName, oneLine } from "./wording.js";
/** @import { Place } from "./run.js" */
/** @import { State } from "./state.js" */

export class SourcePane {
  #menu = byIdAs("file", HTMLSelectElement);
  #view = new TextView(byId("source-rows"), (offset) => this.#pick(offset));
  /** @type {Place[]} A place that has been shown since the last choice. */
  #visited = [];

  /** @param {State} state */
  constructor(state) {
    this.state = state;
    const names = state.run.data.files.map((file) => file.name);
    for (const name of names) {
      const folder = name.slice(0, name.lastIndexOf("/") + 1);
      this.#menu.add(new Option(folder ? `${baseName(name)} — ${oneLine(folder, 200)}` : baseName(name)));
    }
    this.#menu.hidden = names.length === 0;
    this.#menu.addEventListener("change", () => this.#draw(this.#litPlaces().at(0)));
    state.onChange((chooser) => {
      this.#visited = [];
      this.#draw(chooser === this ? undefined : state.lights.source.at(0));
    });
  }

  /** @param {Place} place */
  visit(place) {
    this.#visited = [place];
    this.#draw(place);
  }

  /** @param {number} offset */
  #pick(offset) {
    const file = this.#menu.selectedIndex;
    const { start, end } = this.state.run.files[file].lineAt(offset);
    this.state.choose({ kind: "line", place: { file, start, end } }, this);
  }

  #litPlaces() {
    const { source, relatedSource } = this.state.lights;
    return source.concat(relatedSource).filter((place) => place.file === this.#menu.selectedIndex);
  }

  /** @param {Place} [shown] */
  #draw(shown) {
    const { choice, lights, run } = this.state;
    if (run.files.length === 0) return;
    if (shown) this.#menu.selectedIndex = shown.file;
    const file = this.#menu.selectedIndex;
    const inFile = (/** @type {Place[]} */ places) => new RangeSet(places.filter((place) => place.file === file));
    const isFault = choice.kind === "message" && choice.message.kind !== "note";
    this.#view.show(run.files[file]);
    this.#view.layers = [
      layerOf(inFile(lights.source), isFault ? "lit faulty" : "lit"),
      layerOf(inFile(lights.relatedSource), "related"),
      layerOf(inFile(this.#visited), "visited"),
    ];
    if (shown) this.#view.reveal(shown.start);
    this.#view.list.draw();
  }
}
