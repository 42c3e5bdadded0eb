/** Uncompressed TIFF files with any tags, which no encoder at hand writes. */

export type Tags = Record<number, number[]>;

export interface TiffOptions {
  isBigEndian?: boolean;
  isBigTiff?: boolean;
  /** The tags of a second image, to which the first points. */
  inner?: Tags;
}

const SUB_DIRECTORIES = 330;
const STRIP_OFFSETS = 273;
const STRIP_BYTES = 279;
const longTags = [254, STRIP_OFFSETS, STRIP_BYTES, SUB_DIRECTORIES];

export function tiffFile(samples: Uint8Array, tags: Tags, { isBigEndian, isBigTiff, inner }: TiffOptions = {}): Buffer {
  const bytesOf = (value: number, size: number): number[] => {
    const bytes = Array.from({ length: size }, (_, i) => Math.floor(value / 256 ** i) % 256);
    return isBigEndian ? bytes.reverse() : bytes;
  };
  const [countSize, offsetSize] = isBigTiff ? [8, 8] : [2, 4];
  const headerSize = 2 * offsetSize;
  const tail: number[] = [];
  const append = (bytes: number[]): number => headerSize + samples.length + tail.push(...bytes) - bytes.length;

  const appendDirectory = (own: Tags): number => {
    const all = { 259: [1], [STRIP_OFFSETS]: [headerSize], [STRIP_BYTES]: [samples.length], ...own };
    const entries = Object.entries(all).map(([tag, values]) => {
      const [type, size] = longTags.includes(Number(tag)) ? [4, 4] : [3, 2];
      const bytes = values.flatMap((value) => bytesOf(value, size));
      const fits = bytes.length <= offsetSize;
      const field = fits ? [...bytes, ...bytesOf(0, offsetSize - bytes.length)] : bytesOf(append(bytes), offsetSize);
      return [...bytesOf(Number(tag), 2), ...bytesOf(type, 2), ...bytesOf(values.length, offsetSize), ...field];
    });
    return append([...bytesOf(entries.length, countSize), ...entries.flat(), ...bytesOf(0, offsetSize)]);
  };
  const first = appendDirectory(inner ? { ...tags, [SUB_DIRECTORIES]: [appendDirectory(inner)] } : tags);
  const version = (isBigTiff ? [43, 8, 0] : [42]).flatMap((value) => bytesOf(value, 2));
  const header = [...Buffer.from(isBigEndian ? 'MM' : 'II'), ...version, ...bytesOf(first, offsetSize)];
  return Buffer.concat([Buffer.from(header), samples, Buffer.from(tail)]);
}
