import { pathToFileURL } from 'node:url';
import { matchTable } from '@geom/features/photographs/match-table.ts';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { detectFeatures, matchFeatures } from '../src/features.ts';
import { readPhotograph } from '../src/node.ts';
import { createScratch, geom } from './cli-runner.ts';
import { courtyard, storedAs } from './photographs.ts';
import { tiffFile } from './tiff-file.ts';

const scratch = createScratch();
const [first, second] = courtyard('walk');

describe('readPhotograph', () => {
  it('gives the pixels from which geom finds its matches', async () => {
    const photographs = await Promise.all([first, pathToFileURL(second)].map(readPhotograph));
    const [a, b] = photographs.map((photograph) => detectFeatures(photograph, { maxSize: 300 }));
    expect(matchTable(matchFeatures(a, b), [])).toBe(geom(['match', first, second, '--max-size', '300']).stdout);
  });

  it('turns the pixels upright, and says how they were stored', async () => {
    const path = scratch('turned.png', await (await storedAs(first, 6)).png().toBuffer());
    const { data, ...rest } = await readPhotograph(path);
    expect(rest).toMatchObject({ width: 960, height: 640, orientation: 6, notes: [] });
    expect(Buffer.compare(data, (await readPhotograph(first)).data)).toBe(0);
  });

  it.each([
    ['b-w', false, 1, 1],
    ['b-w', true, 4, 1],
    ['grey16', false, 1, 2],
    ['grey16', true, 4, 2],
    ['srgb', true, 4, 1],
    ['rgb16', false, 3, 2],
  ])('reads %s, with alpha %s, as %i channels of %i bytes', async (space, hasAlpha, channels, bytes) => {
    const image = sharp(first).resize(30, 20).toColourspace(space);
    const path = scratch('kind.png', await (hasAlpha ? image.ensureAlpha(0.5) : image).png().toBuffer());
    const { data } = await readPhotograph(path);
    expect([data.length / 600, data.BYTES_PER_ELEMENT]).toEqual([channels, bytes]);
  });

  it.each(['jpeg', 'png', 'webp'])('gives the focal length and the position in a %s', async (format) => {
    const position = {
      GPSLatitudeRef: 'S',
      GPSLatitude: '31/1 30/1 0/1',
      GPSLongitudeRef: 'W',
      GPSLongitude: '35/1 15/1 0/1',
      GPSAltitude: '861/2',
    };
    const tagged = sharp(first).withExif({ IFD2: { FocalLengthIn35mmFilm: '36' }, IFD3: position });
    expect(await readPhotograph(scratch('tagged', await tagged.toFormat(format).toBuffer()))).toMatchObject({
      focal: expect.closeTo(960),
      gps: { latitude: -31.5, longitude: -35.25, altitude: 430.5 },
    });
  });

  it('names a file that is missing, and a path that is none', async () => {
    await expect(readPhotograph(scratch('none.jpg'))).rejects.toThrow(/cannot read .*none.jpg: there is no such file/);
    await expect(readPhotograph(3)).rejects.toThrow('path must be a string or a file URL; got 3.');
  });
});

describe('a TIFF file', () => {
  const [width, height] = [8, 6];
  const samplesOf = (bands) => Uint8Array.from({ length: width * height * bands }, (_, at) => (37 * at) % 251);
  const tagsOf = (bands, photometric, more = {}, bits = 8) => ({
    256: [width],
    257: [height],
    258: Array(bands).fill(bits),
    262: [photometric],
    277: [bands],
    ...more,
  });
  const read = (...file) => readPhotograph(scratch('image.tif', tiffFile(...file)));

  describe.each([{}, { isBigEndian: true }, { isBigTiff: true }])('of the form %o', (form) => {
    it.each([
      ['RGB and infrared', 2, [0], 3],
      ['RGB and three more bands', 2, [0, 0, 0], 3],
      ['RGB and opacity', 2, [2], 4],
      ['two bands', 1, [0], 1],
      ['three bands', 1, [0, 0], 1],
      ['four bands', 1, [0, 0, 0], 1],
      ['five bands', 1, [0, 0, 0, 0], 1],
    ])('is read with %s', async (_, photometric, extras, kept) => {
      const bands = (photometric === 2 ? 3 : 1) + extras.length;
      const { data, notes } = await read(samplesOf(bands), tagsOf(bands, photometric, { 338: extras }), form);
      expect([...data]).toEqual([...samplesOf(bands).filter((_, at) => at % bands < kept)]);
      expect(notes).toEqual(kept < bands ? [expect.stringContaining(`has ${bands} bands`)] : []);
    });

    it.each([
      ['a DNG version', { 50706: [1, 4] }, undefined],
      ["the sensor's values behind a thumbnail", { 254: [1] }, tagsOf(1, 32803)],
      ["the sensor's values first", { 262: [32803] }, undefined],
    ])('is refused as raw for %s', async (_, more, inner) => {
      await expect(read(samplesOf(3), tagsOf(3, 2, more), { ...form, inner })).rejects.toThrow(/camera raw files/);
    });
  });

  it.each([3, 4, 5])('keeps the 16 bits of the first of %i bands', async (bands) => {
    const samples = Uint16Array.from(samplesOf(bands), (value) => 16 * value + 1);
    const tags = tagsOf(bands, 1, { 338: Array(bands - 1).fill(0) }, 16);
    expect((await read(new Uint8Array(samples.buffer), tags)).data).toEqual(
      samples.filter((_, at) => at % bands === 0),
    );
  });

  it('is read in Lab', async () => {
    const middleGrey = Uint8Array.from({ length: width * height * 3 }, (_, at) => (at % 3 === 0 ? 128 : 0));
    const { data } = await read(middleGrey, tagsOf(3, 8));
    // A lightness of 50 is 119 in sRGB.
    expect([data.length, Math.min(...data), Math.max(...data)]).toEqual([width * height * 3, 119, 119]);
  });

  it.each([
    ['samples of 12 bits', tagsOf(1, 1, {}, 12)],
    ['the compression scheme 34887', tagsOf(1, 1, { 259: [34887] })],
    ['samples of the type float', tagsOf(1, 1, { 339: [3] }, 32)],
    ['a thumbnail as its first image', tagsOf(3, 2, { 254: [1] }), tagsOf(3, 2)],
  ])('is refused for %s', async (cause, tags, inner) => {
    await expect(read(samplesOf(4), tags, { inner })).rejects.toThrow(`a file with ${cause}`);
  });

  it('is damaged where it is cut short', async () => {
    const whole = tiffFile(samplesOf(3), tagsOf(3, 2));
    for (const length of [4, 8, 100, whole.length - 60]) {
      await expect(readPhotograph(scratch('cut.tif', whole.subarray(0, length)))).rejects.toThrow(/cut short/);
    }
  });
});
