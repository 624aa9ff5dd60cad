// The recorded run, as `data.rs` writes it. A table is a set of columns, and refers to others by index.

import { Lines } from "./lines.js";
import { indexAt } from "./ranges.js";
import { baseName } from "./wording.js";

/** The index of nothing. */
export const NONE = -1;

export const StepKind = Object.freeze({ start: 0, enter: 1, return: 2, end: 3 });
export const OriginKind = Object.freeze({ written: 0, computed: 1, library: 2 });

/**
 * @template {string} Column
 * @typedef {Record<Column, Int32Array | Float64Array>} Table
 */

/**
 * @typedef {object} Tables
 * @property {Table<"parent" | "gap" | "level" | "name" | "firstItem" | "isCut" | "details" | "result" | "calledAt"
 *   | "definedAt" | "entry" | "exit" | "firstStep" | "steps" | "leftOut" | "flame">} calls
 *   Each comes before those inside it. `gap` counts the frames that are left out above its parent, and `isCut` tells
 *   whether it may have more items. `firstItem` has one more row, for the end.
 * @property {Table<"text">} items
 * @property {Table<"number" | "kind" | "call">} steps
 * @property {Table<"start" | "kind" | "place" | "carrier" | "call" | "step">} pieces
 *   The output, in order. `start` has one more row, for the end.
 * @property {Table<"previous" | "call" | "isInside" | "name" | "how">} carriers Each comes after its `previous`.
 * @property {Table<"parent" | "calls" | "steps" | "longestCall">} flame
 * @property {Table<"file" | "start" | "end">} places
 */

/** @typedef {{address: string, octal: string, meaning: string, label: string, output: [number, number]}} Word */

/**
 * @typedef {object} Message
 * @property {"note" | "warning" | "error" | "fatal"} kind
 * @property {string} title
 * @property {string} text
 * @property {number} step
 * @property {number | null} place
 * @property {[number, number] | null} output
 */

/**
 * @typedef {object} Data
 * @property {string} command
 * @property {string} version
 * @property {boolean} isStopped
 * @property {string[]} leftOut
 * @property {number | null} textLimit
 * @property {{name: string, text: string, firstLine: number}[]} files The main one is first.
 * @property {string} output
 * @property {string[]} texts
 * @property {Word[]} words
 * @property {Message[]} messages
 * @property {number | null} fault The message at which the page opens.
 * @property {Tables} tables
 */

/** @typedef {{file: number, start: number, end: number}} Place */

export class Run {
  /** @param {Data} data */
  constructor(data) {
    this.data = data;
    this.texts = data.texts;
    this.calls = data.tables.calls;
    this.steps = data.tables.steps;
    this.pieces = data.tables.pieces;
    this.carriers = data.tables.carriers;
    this.places = data.tables.places;
    this.files = data.files.map((file) => new Lines(file.text, file.firstLine));
    this.output = new Lines(data.output);
    this.callCount = this.calls.parent.length;
    this.pieceCount = this.pieces.step.length;
    this.lastStep = this.steps.number.length - 1;
    /** For each call, the first later one that is not inside it. */
    this.callAfter = new Int32Array(this.callCount);
    for (let call = this.callCount - 1; call >= 0; call--) {
      const parent = this.calls.parent[call];
      this.callAfter[call] ||= call + 1;
      if (parent !== NONE) this.callAfter[parent] ||= this.callAfter[call];
    }
  }

  /** @param {number} call */
  name(call) {
    return this.texts[this.calls.name[call]];
  }

  /** @param {number} call */
  items(call) {
    const { firstItem } = this.calls;
    const indices = this.data.tables.items.text.subarray(firstItem[call], firstItem[call + 1]);
    return Array.from(indices, (text) => this.texts[text]);
  }

  /**
   * Where a call is entered, or else where it is first on the stack.
   * @param {number} call
   */
  stepOf(call) {
    return this.calls.entry[call] === NONE ? this.calls.firstStep[call] : this.calls.entry[call];
  }

  /**
   * A call, and then each that it stands under.
   * @param {number} call
   */
  outwards(call) {
    const calls = [];
    for (; call !== NONE; call = this.calls.parent[call]) calls.push(call);
    return calls;
  }

  /**
   * Whether `inner` is the call `outer`, or inside it.
   * @param {number} outer
   * @param {number} inner
   */
  holds(outer, inner) {
    return outer <= inner && inner < this.callAfter[outer];
  }

  /**
   * The carriers of a piece of output, in order.
   * @param {number} piece
   */
  carriersOf(piece) {
    const all = [];
    for (let at = this.pieces.carrier[piece]; at !== NONE; at = this.carriers.previous[at]) all.push(at);
    return all.reverse();
  }

  /** @param {number} offset */
  pieceAt(offset) {
    return Math.min(indexAt(this.pieces.start, offset), this.pieceCount - 1);
  }

  /** @param {number} piece */
  rangeOf(piece) {
    return { start: this.pieces.start[piece], end: this.pieces.start[piece + 1] };
  }

  /**
   * @param {number} index
   * @returns {Place | undefined}
   */
  place(index) {
    const { file, start, end } = this.places;
    if (index === NONE || file[index] === NONE) return undefined;
    return { file: file[index], start: start[index], end: end[index] };
  }

  /**
   * Whether a piece of output is a copy of its place, character for character.
   * @param {number} piece
   */
  isCopy(piece) {
    const { start, kind, place } = this.pieces;
    const length = this.places.end[place[piece]] - this.places.start[place[piece]];
    return kind[piece] === OriginKind.written && length === start[piece + 1] - start[piece];
  }

  /** @param {Place} place */
  fileLine({ file, start }) {
    return `${baseName(this.data.files[file].name)}:${this.files[file].lineAt(start).number}`;
  }
}
