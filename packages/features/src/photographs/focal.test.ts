import { expect, it } from 'vitest';
import { focalOf } from './focal.ts';

// A sensor 22.2 mm wide with 6000 pixels, behind an 18 mm lens: 18 / 22.2 × 6000 = 4865 px.
const reflex = { FocalLength: 18, FocalPlaneXResolution: 6864.86, ExifImageWidth: 6000, ExifImageHeight: 4000 };

it.each([
  ['an equivalent focal length', { FocalLengthIn35mmFormat: 36 }, 3000, 2000, 3000],
  ['the same, upright', { FocalLengthIn35mmFormat: 36 }, 2000, 3000, 3000],
  ["the sensor's resolution", reflex, 6000, 4000, 4865],
  ['that, in centimetres', { ...reflex, FocalPlaneXResolution: 2702.7, FocalPlaneResolutionUnit: 3 }, 6000, 4000, 4865],
  ['a reduced and turned copy', { ...reflex, FocalLengthIn35mmFormat: 0 }, 800, 1200, 973],
])('reads %s', (_, exif, width, height, expected) => {
  expect(focalOf(exif, width, height).focal).toBeCloseTo(expected, 0);
});

it.each([
  ['no tags', {}],
  ['millimetres alone', { FocalLength: 18 }],
  ['a crop', { ...reflex, ExifImageHeight: 3000 }],
  ['nonsense', { FocalLengthIn35mmFormat: 65535, FocalLength: 'x' }],
])('gives nothing for %s', (_, exif) => {
  expect(focalOf(exif, 6000, 4000).focal).toBeUndefined();
});

it.each([1024, 1600, 2048, 3000, 4000])(
  'drops the resolution of a sensor whose size was rewritten to %i px',
  (width) => {
    const height = Math.round((2 * width) / 3);
    for (const size of [{ ExifImageWidth: width, ExifImageHeight: height }, { ExifImageWidth: undefined }]) {
      expect(focalOf({ ...reflex, ...size }, width, height)).toEqual({ note: expect.stringContaining('resized') });
    }
  },
);

it.each([
  ['a compact camera', 6.17, 4000],
  ['a reflex camera set to small pictures', 22.3, 1920],
  ['a full frame', 36, 6720],
])('keeps the resolution of %s', (_, sensorMm, width) => {
  const exif = { FocalLength: sensorMm, FocalPlaneXResolution: (25.4 * width) / sensorMm };
  expect(focalOf(exif, width, (2 * width) / 3)).toEqual({ focal: expect.closeTo(width) });
});

it.each([
  ['left out of the equivalent', { FocalLengthIn35mmFormat: 27, DigitalZoomRatio: 2 }, 4500, /multiplied/],
  ['that Apple counts', { Make: 'Apple', FocalLengthIn35mmFormat: 27, DigitalZoomRatio: 2 }, 2250, /^$/],
  ['that may be counted', { FocalLengthIn35mmFormat: 54, DigitalZoomRatio: 2 }, undefined, /digital zoom of 2/],
  ["beside the sensor's resolution", { ...reflex, DigitalZoomRatio: 2 }, undefined, /digital zoom/],
  ['of 0, which means none', { FocalLengthIn35mmFormat: 27, DigitalZoomRatio: 0 }, 2250, /^$/],
])('handles a digital zoom %s', (_, exif, expected, words) => {
  const { focal, note = '' } = focalOf(exif, 3000, 2000);
  expect([focal && Math.round(focal), note]).toEqual([expected, expect.stringMatching(words)]);
});
