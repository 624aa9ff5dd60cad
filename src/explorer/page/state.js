// The present step and choice, which every pane draws.

import { Lights } from "./lights.js";
import { clamp } from "./ranges.js";
import { NONE } from "./run.js";
/** @import { Choice } from "./lights.js" */
/** @import { Place, Run } from "./run.js" */

export class State {
  /** @type {Choice} */
  choice = { kind: "nothing" };
  /** @type {((chooser?: object) => void)[]} */
  #listeners = [];
  /** @type {(place: Place) => void} Shows a place in the source, and leaves the choice as it is. */
  showPlace = () => {};

  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    this.step = run.lastStep;
    this.lights = new Lights(run, this.choice);
  }

  /** @param {(chooser?: object) => void} listener It is told which pane chose, so that that one can keep still. */
  onChange(listener) {
    this.#listeners.push(listener);
  }

  /**
   * @param {Choice} choice
   * @param {object} [chooser]
   * @param {number} [step] By default, the one at which the choice is best seen.
   */
  choose(choice, chooser, step) {
    this.choice = choice;
    this.lights = new Lights(this.run, choice);
    this.step = step ?? this.#stepOfChoice();
    for (const listener of this.#listeners) listener(chooser);
  }

  /**
   * Goes to a step, and chooses its call.
   * @param {number} step
   */
  goTo(step) {
    step = clamp(step, 0, this.run.lastStep);
    const call = this.run.steps.call[step];
    const fault = this.run.data.messages.find((it) => it.kind === "fatal" && it.step === step);
    if (fault) this.choose({ kind: "message", message: fault });
    else this.choose(call === NONE ? { kind: "nothing" } : { kind: "call", call }, undefined, step);
  }

  #stepOfChoice() {
    const { choice, lights, run } = this;
    if (choice.kind === "message") return choice.message.step;
    if (choice.kind === "output") return run.pieces.step[run.pieceAt(choice.range.end - 1)] ?? this.step;
    return lights.call === NONE ? this.step : run.stepOf(lights.call);
  }
}
