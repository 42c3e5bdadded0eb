import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { createScratch, geom } from './cli-runner.ts';

const scratch = createScratch();
const clean = 'packages/io/fixtures/clean.csv';

test.each([
  [`e+f6 ${clean}`, 'Write --problem e+f6.'],
  [`${clean} --camera PINHOLE 1280 960 1100 1100 640 480`, '--camera "PINHOLE 1280 960 1100 1100 640 480"'],
  [`${clean} --plane 0 0 1 -2`, '--plane "0 0 1 -2"'],
  [`${clean} --problem homography`, /Did you mean 'h4' \(homography\)\?\n$/],
  [`${clean} --problem essential-matrix`, "Did you mean 'e5'"],
  [`${clean} --problem Fundamental`, "Did you mean 'f7'"],
  [`${clean} --problem PnP`, "Did you mean 'p3p'"],
  [`${clean} --problem affine`, "Did you mean 'affine3'"],
])('geom estimate %s names the mistake', (line, message) => {
  const { status, stderr } = geom(['estimate', ...line.split(' ')]);
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
});

test('--points writes no PLY under the name of another format', () => {
  const { status, stderr } = geom(['estimate', clean, '--points', scratch('cloud.obj')]);
  expect(stderr).toContain(`--points ${scratch('cloud.ply')}`);
  expect([status, existsSync(scratch('cloud.obj'))]).toEqual([2, false]);
});

test("a camera that no problem of the file's columns takes is named", () => {
  const rows = [1, 2, 3, 4, 5].map((i) => [i, i * i, i ** 3, i + 1, i * i, i ** 3]);
  const path = scratch('clouds.csv', ['# camera1: 640x480', 'X1,Y1,Z1,X2,Y2,Z2', ...rows].join('\n'));
  expect(geom(['estimate', path]).stderr).toContain('camera1 is not used');
});

describe("QGIS's points", () => {
  const pixels = Array.from({ length: 8 }, (_, i) => [2000 + 1800 * Math.sin(i), 1500 + 1300 * Math.cos(3 * i)]);
  /** The printed H, for a map that is the image turned and scaled. */
  function fit(problem: string, [east, north]: number[], scale: number): { H: number[]; map: number[][] } {
    const map = pixels.map(([x, y]) => [east + scale * (0.96 * x + 0.28 * y), north + scale * (0.28 * x - 0.96 * y)]);
    const rows = pixels.map(([x, y], i) => [...map[i], x, -y, 1]);
    const path = scratch('image.points', ['mapX,mapY,sourceX,sourceY,enable', ...rows].join('\n'));
    const { stdout } = geom(['estimate', path, '--problem', problem]);
    expect(stdout).toContain('8 of 8');
    return { H: (stdout.match(/-?\d\.\d+e[+-]\d+/g) ?? []).slice(0, 6).map(Number), map };
  }

  test('in degrees give an H that is printed to a millimetre', () => {
    const { H, map } = fit('affine3', [139.7654321987, 35.6812345678], 2.3456789e-7);
    pixels.forEach(([x, y], i) => {
      const error = Math.hypot(H[0] * x + H[1] * y + H[2] - map[i][0], H[3] * x + H[4] * y + H[5] - map[i][1]);
      expect(111_320 * error).toBeLessThan(1e-3);
    });
  });

  test('fit a similarity, from (x, −y)', () => {
    const { H } = fit('similarity2', [500_000, 4_650_000], 0.5);
    expect(H).toEqual([0.48, -0.14, 500_000, 0.14, 0.48, 4_650_000].map((value) => expect.closeTo(value, 3)));
  });
});
