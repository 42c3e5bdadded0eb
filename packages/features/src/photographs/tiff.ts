/** What a TIFF file's own tags say of its pixels. A decoder guesses at these, and takes a raw file for its thumbnail. */

const tags = {
  subfileType: 254,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  samplesPerPixel: 277,
  subDirectories: 330,
  extraSamples: 338,
  sampleFormat: 339,
  mosaicPattern: 33422,
  dngVersion: 50706,
};

type Directory = Partial<Record<keyof typeof tags, number[]>>;

const tagNames = new Map(Object.entries(tags).map(([name, code]) => [code, name as keyof typeof tags]));
/** The bytes of one value, by the codes of the unsigned whole types. */
const valueSizes: Record<number, number | undefined> = { 1: 1, 3: 2, 4: 4, 13: 4, 16: 8, 18: 8 };
const MOST_VALUES = 64;
const MOST_ENTRIES = 4096;

/** The first image's directory, then those that it points to. It reads BigTIFF too, and stops where the file does. */
function directoriesOf(bytes: Uint8Array): Directory[] {
  const isLittleEndian = bytes[0] === 0x49;
  const read = (at: number, size: number): number => {
    let value = 0;
    for (let i = 0; i < size; i++) value = 256 * value + bytes[at + (isLittleEndian ? size - 1 - i : i)];
    return value;
  };
  const [countSize, offsetSize] = read(2, 2) === 43 ? [8, 8] : [2, 4];

  const directoryAt = (start: number): Directory => {
    const directory: Directory = {};
    for (let entry = 0; entry < Math.min(MOST_ENTRIES, read(start, countSize)); entry++) {
      const at = start + countSize + entry * (4 + 2 * offsetSize);
      const [name, size, count] = [tagNames.get(read(at, 2)), valueSizes[read(at + 2, 2)], read(at + 4, offsetSize)];
      if (!name || !size) continue;
      const field = at + 4 + offsetSize;
      const first = size * count > offsetSize ? read(field, offsetSize) : field;
      const values = Array.from({ length: Math.min(MOST_VALUES, count) }, (_, i) => read(first + i * size, size));
      if (values.length > 0 && values.every(Number.isFinite)) directory[name] = values;
    }
    return directory;
  };
  const first = directoryAt(read(offsetSize, offsetSize));
  return [first, ...(first.subDirectories ?? []).map(directoryAt)];
}

/** The photometric interpretations of a sensor's own values: a colour filter array, and linear raw. */
const sensorPhotometrics = [32803, 34892];

/** DNG, NEF, ARW, PEF and others are TIFF files, in which one of the images holds the sensor's values. */
export function isRawTiff(bytes: Uint8Array): boolean {
  return directoriesOf(bytes).some(
    ({ dngVersion, mosaicPattern, photometric = [] }) =>
      dngVersion || mosaicPattern || sensorPhotometrics.includes(photometric[0]),
  );
}

export interface TiffLayout {
  /** Whether the first image is only a reduced copy of one that it points to. */
  isThumbnail: boolean;
  bands: number;
  /** How many of the bands hold the grey or the colour. They come first. */
  colourBands: number;
  /** Whether the colour is followed by opacity, and by nothing else. */
  hasAlpha: boolean;
  /** What is unusual about the file, to name when the decoder refuses it. */
  oddity?: string;
}

/** By the photometric interpretation: RGB, CMYK, YCbCr and three kinds of Lab. Any other has one band. */
const colourBandCounts: Record<number, number | undefined> = { 2: 3, 5: 4, 6: 3, 8: 3, 9: 3, 10: 3 };
/** None, the fax codes, LZW, JPEG, Deflate and PackBits. */
const usualCompressions = [1, 2, 3, 4, 5, 7, 8, 32773, 32946];

function oddityOf({ bitsPerSample = [1], compression = [1], photometric = [1], sampleFormat = [1] }: Directory) {
  if (bitsPerSample.some((bits) => ![1, 2, 4, 8, 16].includes(bits))) return `samples of ${bitsPerSample[0]} bits`;
  if (sampleFormat[0] !== 1) return 'signed or floating-point samples';
  if (!usualCompressions.includes(compression[0])) return `the compression scheme ${compression[0]}`;
  if (photometric[0] >= 8 && photometric[0] <= 10) return 'Lab colours';
  return photometric[0] > 6 ? `the colour space ${photometric[0]}` : undefined;
}

export function tiffLayoutOf(bytes: Uint8Array): TiffLayout {
  const [first] = directoriesOf(bytes);
  const { subfileType = [0], samplesPerPixel: [bands] = [1], photometric = [1], extraSamples = [] } = first;
  const colourBands = Math.min(bands, colourBandCounts[photometric[0]] ?? 1);
  return {
    isThumbnail: (subfileType[0] & 1) === 1 && first.subDirectories !== undefined,
    bands,
    colourBands,
    // An extra sample of the kind 0 is unspecified, such as infrared. Only the kinds 1 and 2 are opacity.
    hasAlpha: bands === colourBands + 1 && [1, 2].includes(extraSamples[0]),
    oddity: oddityOf(first),
  };
}
