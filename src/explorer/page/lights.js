// What a choice lights in each pane. It only follows the links that the recording has.

import { RangeSet } from "./ranges.js";
import { NONE, OriginKind } from "./run.js";
/** @import { TextRange } from "./ranges.js" */
/** @import { Message, Place, Run } from "./run.js" */

/**
 * @typedef {{kind: "nothing"}
 *   | {kind: "call", call: number}
 *   | {kind: "output", range: TextRange, word?: number}
 *   | {kind: "line", place: Place}
 *   | {kind: "message", message: Message}} Choice
 */

export const Glow = Object.freeze({ dark: 0, lit: 1, holdsLit: 2 });

export class Lights {
  /** The call that the tree should show. */
  call = NONE;
  /** @type {number[]} */
  calls = [];
  output = new RangeSet();
  /** @type {Place[]} The first is the one that the source pane should show. */
  source = [];
  /** @type {Place[]} */
  relatedSource = [];

  /**
   * @param {Run} run
   * @param {Choice} choice
   */
  constructor(run, choice) {
    this.run = run;
    if (choice.kind === "call") this.#lightCall(choice.call);
    else if (choice.kind === "output") this.#lightOutput(choice.range);
    else if (choice.kind === "line") this.#lightLine(choice.place);
    else if (choice.kind === "message") this.#lightMessage(choice.message);

    const lengths = this.output.ranges.map(({ start, end }) => end - start);
    /** Which lit range of the output to show: the longest, and not some scrap that was left for others to write. */
    this.mainOutput = lengths.indexOf(lengths.reduce((a, b) => Math.max(a, b), 0));

    const { parent } = run.calls;
    /** A `Glow` for each call. */
    this.glow = new Uint8Array(run.callCount);
    for (const call of this.calls) this.glow[call] = Glow.lit;
    for (const call of this.calls) {
      for (let at = parent[call]; at !== NONE && !this.glow[at]; at = parent[at]) this.glow[at] = Glow.holdsLit;
    }
  }

  /** @param {number} call */
  #lightCall(call) {
    const { run } = this;
    [this.call, this.calls] = [call, [call]];
    const pieces = this.#productsOf(this.calls);
    this.output = new RangeSet(pieces.map((piece) => run.rangeOf(piece)));
    this.source = this.#places([run.calls.calledAt[call]]);
    this.relatedSource = this.#places(pieces.map((piece) => run.pieces.place[piece]));
  }

  /** @param {TextRange} range */
  #lightOutput(range) {
    const { run } = this;
    const calls = new Set([NONE]);
    this.output = new RangeSet([range]);
    const pieces = piecesIn(run, range);
    for (const piece of pieces) {
      const place = run.place(run.pieces.place[piece]);
      if (place) this.source.push(run.isCopy(piece) ? counterpart(range, run.rangeOf(piece), place) : place);
      for (const carrier of run.carriersOf(piece)) calls.add(run.carriers.call[carrier]);
    }
    calls.delete(NONE);
    this.calls = [...calls];
    if (pieces.length > 0) this.call = this.#writerOf(pieces[0]);
    this.relatedSource = this.#places(this.calls.map((call) => run.calls.calledAt[call]));
  }

  /**
   * The call that made a piece, or for text from the source, the last carrier that was in progress as it came out.
   * @param {number} piece
   */
  #writerOf(piece) {
    const { run } = this;
    const calls = run.carriersOf(piece).map((carrier) => run.carriers.call[carrier]);
    const isWritten = run.pieces.kind[piece] === OriginKind.written;
    const last = isWritten ? calls.findLast((call) => run.holds(call, run.pieces.call[piece])) : undefined;
    return last ?? calls[0] ?? NONE;
  }

  /** @param {Place} line */
  #lightLine(line) {
    const { run } = this;
    const { file, start, end } = run.places;
    const startsHere = (/** @type {number} */ place) =>
      place !== NONE && file[place] === line.file && start[place] >= line.start && start[place] < line.end;
    const { calledAt } = run.calls;
    for (let call = 0; call < calledAt.length; call++) {
      if (startsHere(calledAt[call])) this.calls.push(call);
    }
    const ranges = this.#productsOf(this.calls).map((piece) => run.rangeOf(piece));
    run.pieces.place.forEach((place, piece) => {
      if (place === NONE || file[place] !== line.file || start[place] >= line.end || end[place] <= line.start) return;
      const whole = run.rangeOf(piece);
      if (run.isCopy(piece)) ranges.push(counterpart(line, { start: start[place], end: end[place] }, whole));
      else if (startsHere(place)) ranges.push(whole);
    });
    this.output = new RangeSet(ranges);
    this.call = this.calls[0] ?? NONE;
    this.source = [line];
  }

  /** @param {Message} message */
  #lightMessage({ output, place, step }) {
    if (output) {
      this.#lightOutput({ start: output[0], end: output[1] });
    } else {
      this.call = this.run.steps.call[step];
      this.calls = this.call === NONE ? [] : [this.call];
    }
    const places = this.#places([place ?? NONE]);
    const fallback = this.#places(this.calls.map((call) => this.run.calls.calledAt[call]));
    if (!output || this.source.length === 0) this.source = places.length > 0 ? places : fallback;
  }

  /**
   * The pieces that some calls, or those inside them, carried or had in progress as they came out.
   * @param {number[]} calls In order.
   */
  #productsOf(calls) {
    const { callAfter, callCount, carriers, pieces, pieceCount } = this.run;
    // Each is shifted up by one, so that NONE has a row.
    const isChosen = new Uint8Array(callCount + 1);
    for (const call of calls) {
      if (!isChosen[call + 1]) isChosen.fill(1, call + 1, callAfter[call] + 1);
    }
    const hasPassed = new Uint8Array(carriers.call.length + 1);
    for (let at = 0; at < carriers.call.length; at++) {
      hasPassed[at + 1] = isChosen[carriers.call[at] + 1] | hasPassed[carriers.previous[at] + 1];
    }
    const products = [];
    for (let piece = 0; piece < pieceCount; piece++) {
      if (hasPassed[pieces.carrier[piece] + 1] | isChosen[pieces.call[piece] + 1]) products.push(piece);
    }
    return products;
  }

  /** @param {number[]} indices */
  #places(indices) {
    return [...new Set(indices)].flatMap((index) => this.run.place(index) ?? []);
  }
}

/**
 * The pieces that a range of the output touches.
 * @param {Run} run
 * @param {TextRange} range
 */
export function piecesIn(run, { start, end }) {
  if (start >= run.output.text.length) return [];
  const first = run.pieceAt(start);
  return Array.from({ length: run.pieceAt(end - 1) + 1 - first }, (_, index) => first + index);
}

/**
 * The part of `copy` that matches the part of `original` that is in `range`.
 * @template {TextRange} Copy
 * @param {TextRange} range
 * @param {TextRange} original
 * @param {Copy} copy
 * @returns {Copy}
 */
export function counterpart(range, original, copy) {
  const start = copy.start + Math.max(0, range.start - original.start);
  return { ...copy, start, end: copy.end - Math.max(0, original.end - range.end) };
}
