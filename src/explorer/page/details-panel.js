// The choice, in words.

import { drawEnds, itemsOf, nameOf, placeLink } from "./call-line.js";
import { byId, element, link, refill } from "./dom.js";
import { counterpart, piecesIn } from "./lights.js";
import { NONE, OriginKind } from "./run.js";
import { count, numeral, oneLine, printable } from "./wording.js";
/** @import { Child } from "./dom.js" */
/** @import { TextRange } from "./ranges.js" */
/** @import { Place } from "./run.js" */
/** @import { State } from "./state.js" */

const MAX_PIECES_DESCRIBED = 8;

/** @type {Record<number, string>} */
const ORIGIN_WORDS = {
  [OriginKind.written]: " was written at ",
  [OriginKind.computed]: " was computed at ",
  [OriginKind.library]: " was made by the prelude, for the call at ",
};

export class DetailsPanel {
  /** @param {State} state */
  constructor(state) {
    this.state = state;
    state.onChange(() => refill(byId("details"), this.#describeChoice()));
  }

  /** @returns {Child[]} */
  #describeChoice() {
    const { choice } = this.state;
    switch (choice.kind) {
      case "call":
        return this.#describeCall(choice.call);
      case "output":
        return [choice.word !== undefined && this.#describeWord(choice.word), ...this.#describeOutput(choice.range)];
      case "line":
        return this.#describeLine(choice.place);
      case "message":
        return [element("pre", "", printable(choice.message.text))];
      case "nothing":
        return [
          element("p", "muted", "Choose a piece of output to see where it came from, or a call or a line to see what it produced."),
          element("p", "muted", "Step with ", element("kbd", "", "s"), " and ", element("kbd", "", "b"), "."),
        ];
    }
  }

  /** @param {number} call */
  #describeCall(call) {
    const { state } = this;
    const { calls, texts, data } = state.run;
    const fact = (/** @type {string} */ words, /** @type {Child} */ value) => (value ? [words, value] : []);
    const heading = element(
      "p",
      "",
      nameOf(state.run, call),
      ...fact(", called at ", placeLink(state, state.run.place(calls.calledAt[call]))),
      ...fact(", defined at ", placeLink(state, state.run.place(calls.definedAt[call]))),
      `, took ${count(calls.steps[call], "step")}`,
      calls.entry[call] === NONE && " to collect its items, and was not entered here",
      `, and ${this.#products()}.`,
    );
    const rows = state.run.items(call).map((item, index) => [`item ${index + 1}`, item]);
    if (calls.result[call] !== NONE) rows.push(["gave", texts[calls.result[call]]]);
    if (calls.details[call] !== NONE) rows.push(["frame", texts[calls.details[call]]]);
    const cells = rows.flatMap(([term, text]) => [
      element("dt", "", term),
      element("dd", "", element("span", text ? "text" : "muted", printable(text) || "nothing")),
    ]);
    const isCut = rows.some(([, text]) => text.length >= (data.textLimit ?? Infinity) && /^…|…$/.test(text));
    return [
      heading,
      element("dl", "", ...cells),
      calls.isCut[call] > 0 && element("p", "muted", "Any later items are left out."),
      isCut && element("p", "muted", `Texts are cut to ${numeral(data.textLimit ?? 0)} characters.`),
      calls.leftOut[call] > 0 && element("p", "muted", `The page leaves out ${count(calls.leftOut[call], "call")} inside it.`),
    ];
  }

  #products() {
    const { lights, run } = this.state;
    const { ranges } = lights.output;
    if (ranges.length === 0) return "has no text in the output";
    const others = ranges.length > 1 ? ` and in ${count(ranges.length - 1, "other place")}` : "";
    return `has text in the output at line ${run.output.lineAt(ranges[lights.mainOutput].start).number}${others}`;
  }

  /** @param {number} word */
  #describeWord(word) {
    const { address, octal, meaning } = this.state.run.data.words[word];
    return element("p", "", `The word at ${address} is ${octal}, or `, element("span", "text", meaning), ". Its SIR:");
  }

  /** @param {TextRange} range */
  #describeOutput(range) {
    const pieces = piecesIn(this.state.run, range);
    const more = pieces.length - MAX_PIECES_DESCRIBED;
    return [
      ...pieces.slice(0, MAX_PIECES_DESCRIBED).flatMap((piece) => this.#describePiece(piece, range)),
      more > 0 && element("p", "muted", `… and ${count(more, "more piece")}`),
    ];
  }

  /**
   * @param {number} piece
   * @param {TextRange} range
   */
  #describePiece(piece, range) {
    const { state } = this;
    const { run } = state;
    const whole = run.rangeOf(piece);
    const { start, end } = counterpart(range, whole, whole);
    const origin = run.place(run.pieces.place[piece]);
    const place = origin && run.isCopy(piece) ? counterpart(range, whole, origin) : origin;
    const carriers = run.carriersOf(piece);
    const heading = element(
      "p",
      "",
      element("span", "text", oneLine(run.output.text.slice(start, end), 60)),
      place ? ORIGIN_WORDS[run.pieces.kind[piece]] : " has no known source",
      placeLink(state, place),
      carriers.length > 0 ? ", and was carried by, in order:" : ".",
    );
    const rows = drawEnds(carriers, (carrier) => this.#describeCarrier(carrier), "call");
    return [heading, element("ol", "", ...rows)];
  }

  /** @param {number} carrier */
  #describeCarrier(carrier) {
    const { state } = this;
    const { calls, carriers, texts } = state.run;
    const [call, name, how] = [carriers.call[carrier], carriers.name[carrier], carriers.how[carrier]];
    const callLink = call !== NONE && link("", () => state.choose({ kind: "call", call }), nameOf(state.run, call));
    const [who, what] = [name, how].map((text) => (text === NONE ? "" : oneLine(texts[text])));
    /** @type {Child[]} */
    let words = [callLink, ` ${what}`];
    if (name === NONE) words = [callLink, carriers.previous[carrier] === NONE ? " made it" : " passed it on"];
    else if (call === NONE) words = [`${who} ${what}`];
    else if (carriers.isInside[carrier]) words = [`${who} ${what}, among the calls left out of `, callLink];
    else if (texts[name] !== state.run.name(call)) words = [`${who} ${what}, during `, callLink];
    const place = call !== NONE && placeLink(state, state.run.place(calls.calledAt[call]));
    return element("li", "", element("span", "words", ...words), place);
  }

  /** @param {Place} place */
  #describeLine(place) {
    const { state } = this;
    const { lights, run } = state;
    const makes = lights.calls.length > 0 ? `makes ${count(lights.calls.length, "call")}` : "makes no call";
    const draw = (/** @type {number} */ call) =>
      element(
        "li",
        "",
        link("line", () => state.choose({ kind: "call", call }), nameOf(run, call), ...itemsOf(run, call)),
        element("span", "place muted", `step ${numeral(run.steps.number[run.stepOf(call)])}`),
      );
    return [
      element("p", "", placeLink(state, place), ` ${makes}, and ${this.#products()}.`),
      element("ol", "", ...drawEnds(lights.calls, draw, "call")),
    ];
  }
}
