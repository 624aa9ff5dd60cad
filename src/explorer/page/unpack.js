// Reads the data as `html.rs` and `column.rs` pack it.

/** @import { Data } from "./run.js" */

/** The columns that count a run's steps, of which there may be more than 32 bits' worth. */
const WIDE_COLUMNS = ["number", "steps"];

/**
 * @param {string} packed
 * @returns {Promise<Data>}
 */
export async function unpack(packed) {
  const binary = atob(packed);
  const gzip = new Uint8Array(binary.length);
  for (let at = 0; at < gzip.length; at++) gzip[at] = binary.charCodeAt(at);
  const stream = new Blob([gzip]).stream().pipeThrough(new DecompressionStream("gzip"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  let at = bytes.indexOf(10) + 1;
  const data = JSON.parse(new TextDecoder().decode(bytes.subarray(0, at)));
  for (const table of Object.values(data.tables)) {
    for (const [name, length] of Object.entries(table)) {
      table[name] = WIDE_COLUMNS.includes(name) ? new Float64Array(length) : new Int32Array(length);
      at = readColumn(bytes, at, table[name]);
    }
  }
  return data;
}

/**
 * Gives the offset after the column.
 * @param {Uint8Array} bytes
 * @param {number} at
 * @param {Int32Array | Float64Array} column
 */
function readColumn(bytes, at, column) {
  let number = 0;
  for (let row = 0; row < column.length; row++) {
    let byte = bytes[at++];
    const isLess = byte & 1;
    let size = (byte & 127) >> 1;
    for (let weight = 64; byte > 127; weight *= 128) {
      byte = bytes[at++];
      size += (byte & 127) * weight;
    }
    column[row] = number = isLess ? number - size : number + size;
  }
  return at;
}
