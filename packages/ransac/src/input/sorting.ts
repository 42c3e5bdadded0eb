/** Orders rows by a score. It is a radix sort, since this runs on every call. */
import { indices } from '@geom/core/pooled-arrays.ts';

const FEW_ROWS = 24;

const float = new Float32Array(1);
const floatBits = new Int32Array(float.buffer);
/** Scratch: for each of the four bytes of a key, where the rows with each of its values go. */
const starts = new Int32Array(4 * 256);

/** For each of `rows`, a key that rises as `sign`·score falls. The bits of a float rise with a positive value and fall with a negative one. */
function keysOf(rows: Uint32Array, scores: Float64Array, sign: number): Uint32Array {
  const keys = indices(scores.length);
  for (let i = 0; i < rows.length; i++) {
    float[0] = sign * scores[rows[i]];
    keys[rows[i]] = floatBits[0] ^ (~(floatBits[0] >> 31) & 0x7fffffff);
  }
  return keys;
}

function byInsertion(rows: Uint32Array, keys: Uint32Array): Uint32Array {
  const order = indices(rows.length);
  for (let i = 0; i < rows.length; i++) {
    let at = i;
    for (; at > 0 && keys[order[at - 1]] > keys[rows[i]]; at--) order[at] = order[at - 1];
    order[at] = rows[i];
  }
  return order;
}

function countBytes(rows: Uint32Array, keys: Uint32Array): void {
  starts.fill(0);
  for (let i = 0; i < rows.length; i++) {
    const key = keys[rows[i]];
    starts[key & 255]++;
    starts[256 + ((key >>> 8) & 255)]++;
    starts[512 + ((key >>> 16) & 255)]++;
    starts[768 + (key >>> 24)]++;
  }
}

function byByte(rows: Uint32Array, keys: Uint32Array, byte: number): Uint32Array {
  const first = 256 * byte;
  if (starts[first + ((keys[rows[0]] >>> (8 * byte)) & 255)] === rows.length) return rows;
  for (let at = first, sum = 0; at < first + 256; at++) {
    const count = starts[at];
    starts[at] = sum;
    sum += count;
  }
  const order = indices(rows.length);
  for (let i = 0; i < rows.length; i++) order[starts[first + ((keys[rows[i]] >>> (8 * byte)) & 255)]++] = rows[i];
  return order;
}

/** `rows` by falling `sign`·score, at single precision. Ties keep their order. The result may be `rows` itself. */
export function byFallingScore(rows: Uint32Array, scores: Float64Array, sign = 1): Uint32Array {
  const keys = keysOf(rows, scores, sign);
  if (rows.length <= FEW_ROWS) return byInsertion(rows, keys);
  countBytes(rows, keys);
  let order = rows;
  for (let byte = 0; byte < 4; byte++) order = byByte(order, keys, byte);
  return order;
}
