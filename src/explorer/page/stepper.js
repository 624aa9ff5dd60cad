// The buttons and the slider that move through the steps.

import { byId, byIdAs } from "./dom.js";
import { NONE, StepKind } from "./run.js";
import { numeral, oneLine } from "./wording.js";
/** @import { State } from "./state.js" */

export class Stepper {
  #slider = byIdAs("slider", HTMLInputElement);

  /** @param {State} state */
  constructor(state) {
    this.state = state;
    this.#slider.max = String(state.run.lastStep);
    this.#slider.addEventListener("input", () => state.goTo(this.#slider.valueAsNumber));
    for (const move of /** @type {const} */ (["back", "step", "over", "out"])) {
      byId(move).addEventListener("click", () => this[move]());
    }
    state.onChange(() => this.#draw());
  }

  back() {
    this.state.goTo(this.state.step - 1);
  }

  step() {
    this.state.goTo(this.state.step + 1);
  }

  /** From an entry to the end of its call; otherwise, one step. */
  over() {
    const { run, step } = this.state;
    if (run.steps.kind[step] === StepKind.enter) this.#leave(run.steps.call[step]);
    else this.step();
  }

  /** To the end of the innermost call that is not already returning. */
  out() {
    const { run, step } = this.state;
    const call = run.steps.call[step];
    this.#leave(run.steps.kind[step] === StepKind.return ? run.calls.parent[call] : call);
  }

  /**
   * Goes to a call's return, or if it has none, to the next call outside it.
   * @param {number} call
   */
  #leave(call) {
    const { calls, callAfter, lastStep } = this.state.run;
    if (call === NONE) this.state.goTo(lastStep);
    else this.state.goTo(calls.exit[call] === NONE ? (calls.firstStep[callAfter[call]] ?? lastStep) : calls.exit[call]);
  }

  #draw() {
    const { run, step } = this.state;
    const { number, kind, call } = run.steps;
    const ending = run.data.messages.some((it) => it.kind === "fatal") ? "fault" : run.data.isStopped ? "stopped" : "end";
    const name = call[step] === NONE ? "" : oneLine(run.name(call[step]), 32);
    /** @type {Record<number, string>} */
    const events = { [StepKind.start]: "start", [StepKind.enter]: `enter ${name}`, [StepKind.return]: `leave ${name}` };
    const position = `${numeral(number[step])} of ${numeral(number[run.lastStep])}: ${events[kind[step]] ?? ending}`;
    this.#slider.valueAsNumber = step;
    this.#slider.ariaValueText = byId("position").textContent = position;
  }
}
