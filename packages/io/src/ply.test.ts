import { Color, SRGBColorSpace } from 'three';
import { PLYLoader } from 'three/addons/loaders/PLYLoader.js';
import { expect, test } from 'vitest';
import { formatPly } from './ply.ts';

test('three.js reads the points and their colours, less the missing ones', () => {
  const text = formatPly([[1, -2.5, 3], null, [2 ** -30, 0, 4096]], Uint8Array.of(255, 0, 51, 9, 9, 9, 0, 128, 0));
  const { position, color } = new PLYLoader().parse(text).attributes;
  expect([...position.array]).toEqual([1, -2.5, 3, 2 ** -30, 0, 4096]);
  expect(new Color().fromBufferAttribute(color, 1).getHexString(SRGBColorSpace)).toBe('008000');
});

test('coordinates are floats, which WebGL takes, unless that would blur the cloud', () => {
  const cloudAt = (east: number): number[][] => [0.1, 33.3, 70.7].map((step) => [east + step, step / 3, 101.2]);
  expect(new PLYLoader().parse(formatPly(cloudAt(100))).attributes.position.array).toBeInstanceOf(Float32Array);
  expect(formatPly(cloudAt(500_000))).toMatch(/comment .*lose precision.*property double x.*\n500033.3 /s);
  expect(formatPly([])).toContain('property float x');
});

test('world coordinates keep their digits, and colours must match the points', () => {
  expect(formatPly([[5412343.0912, 1, 2]])).toMatch(/end_header\n5412343.0912 1 2\n$/);
  expect(() => formatPly([[1, 2, 3]], [])).toThrow(/one colour for each of the 1 points/);
});
