import { expect, it } from 'vitest';
import { gpsOf } from './exif.ts';

const place = { latitude: 31.5, longitude: 35.5 };

it.each([
  ['with no altitude', place, place],
  ['below the sea', { ...place, GPSAltitude: 430, GPSAltitudeRef: Uint8Array.of(1) }, { ...place, altitude: -430 }],
  ['of zeros as none', { latitude: 0, longitude: 0 }, undefined],
  ['with no fix as none', { ...place, GPSStatus: 'V' }, undefined],
  ['off the globe as none', { latitude: 131, longitude: Number.NaN }, undefined],
])('reads a position %s', (_, exif, expected) => expect(gpsOf(exif)).toEqual(expected));
