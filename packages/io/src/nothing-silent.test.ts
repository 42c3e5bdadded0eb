// A reader that meets a column, a key or an array that could change the result either uses it or names it.
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { type Content, type MatchFile, readCamera, readMatches, readRig } from './index.ts';

const auto = (content: Content): MatchFile => readMatches(content, { layout: 'auto' });
const tableOf = (header: string, row: (i: number) => unknown[]): string =>
  [header, ...[1, 2, 3, 4].map((i) => row(i).join(','))].join('\n');
const numbersUnder = (header: string): string => tableOf(header, (i) => header.split(',').map((_, at) => 7.5 * i + at));

function npy(shape: number[], values: number[]): Uint8Array {
  const header = `{'descr': '<f8', 'fortran_order': False, 'shape': (${shape.join(', ')},), }\n`;
  const start = Buffer.from(`\x93NUMPY\x01\0${String.fromCharCode(header.length)}\0${header}`, 'latin1');
  return Buffer.concat([start, new Uint8Array(Float64Array.from(values).buffer)]);
}

const npz = (arrays: Record<string, Uint8Array>): Uint8Array =>
  zipSync(Object.fromEntries(Object.entries(arrays).map(([key, bytes]) => [`${key}.npy`, bytes])));

describe('a header', () => {
  test.each([
    ['X1,Y1,Z1,X2,Y2,H2', 'Z2'],
    ['x1,y1,h1,x2,y2,z2', 'Z1'],
    ['name,u,v,X,Y,H', 'Z'],
    ['x,y,X,Y,elevation', 'Z'],
    ['x0,y0,x1,yy', 'y1'],
    ['cam,u,v,X,Y,alt', 'Z'],
  ])('%s is refused for the column that it lacks', (header, column) => {
    expect(() => auto(numbersUnder(header))).toThrow(`has no column ${column}.`);
  });

  test('is refused for that column when the layout is given too', () => {
    expect(() => readMatches(numbersUnder('X1,Y1,Z1,X2,Y2,H2'), { layout: 'points-3d' })).toThrow('no column Z2.');
  });

  test.each([
    ['x1,y1,x2,y2,depth1', /does not use depth1.*no column depth2/],
    ['camera,u,v,X,Y,Z', /column camera is not used/],
    ['x1,y1,w1,x2,y2,w2', /columns w1, w2 are not used/],
    ['x1,y1,x2,y2,inlier', /column inlier is not used/],
  ])('%s is read, with a note on what is not', (header, note) => {
    expect(auto(numbersUnder(header)).notes).toEqual([expect.stringMatching(note)]);
  });

  test('names homogeneous pixels where each z is 1, and 3D points otherwise', () => {
    const flat = (i: number): number[] => [i, 2 * i, 1, 3 * i, 4 * i, 1];
    const file = auto(tableOf('x1,y1,z1,x2,y2,z2', flat));
    expect(file).toMatchObject({ layout: 'two-view', notes: [expect.stringContaining('homogeneous')] });
    expect([...file.matches.slice(0, 4)]).toEqual([1, 2, 3, 4]);
    expect(auto(numbersUnder('x1,y1,z1,x2,y2,z2')).layout).toBe('points-3d');
    expect(auto(tableOf('X1,Y1,Z1,X2,Y2,Z2', flat)).layout).toBe('points-3d');
  });
});

test('comments that look like data are counted in a note, and other comments are not', () => {
  const text = tableOf('# 5 points, 2 3 4 5 6\nname,u,v,X,Y,Z', (i) => [i % 2 ? `#${i}` : 'well', i, 2, 3, 4, 5]);
  expect(auto(text)).toMatchObject({ rowCount: 2, notes: [expect.stringMatching(/^2 comments, from line 3 on/)] });
  expect(auto('1 2 3 4\n% 5 6 7 8\n2 3 4 5').notes).toEqual([expect.stringMatching(/^The comment on line 2/)]);
});

describe("OpenDroneMap's list", () => {
  const rows = '500010 4649020 101 15 22 a.jpg\n500080 4649015 103 33 18 a.jpg';

  test.each(["'+proj=utm +zone=33'", '"EPSG:32633"', '+units=m +proj=utm +zone=33'])('may start with %s', (system) => {
    expect([...auto(`${system}\n${rows}`).matches.slice(0, 5)]).toEqual([15, 22, 500010, 4649020, 101]);
  });

  test('is refused in degrees, even in quotes, and is named where it has no coordinate system', () => {
    expect(() => auto('"EPSG:4326"\n9.1 48.2 300 1 2 a.jpg')).toThrow('longitudes and latitudes');
    expect(readMatches(rows, { layout: 'absolute' }).notes.join()).toContain('OpenDroneMap');
  });
});

test.each([
  ['web Mercator, south-west', -8e6, -3.9e6, 300],
  ['web Mercator, south-east', 1.6e7, -4e6, 300],
  ['degrees, south-east', 151.2, -33.8, 0.01],
])('a QGIS source in %s keeps its y', (_, x, y, step) => {
  const file = auto(tableOf('mapX,mapY,sourceX,sourceY,enable', (i) => [i, i, x + i * step, y - i * step, 1]));
  expect(file.matches[1]).toBe(y - step);
  expect(file.notes.join()).toContain('its own coordinates');
});

test('a rig is refused for lens terms beside its camera, unless they are zero', () => {
  const entry = { camera: 'PINHOLE 640 480 500 500 320 240', rvec: [0, 0, 0], tvec: [0, 0, 0], name: 'left' };
  const read = (more: object, shared = {}): unknown =>
    readRig(JSON.stringify({ version: 1, ...shared, cameras: [{ ...entry, ...more }] }));
  for (const key of ['distCoeffs', 'D', 'dist', 'distortion_coefficients', 'k1']) {
    expect(() => read({ [key]: [-0.3, 0.1, 0, 0] })).toThrow(`"${key}"`);
  }
  expect(() => read({}, { fisheye: true })).toThrow('"fisheye"');
  expect(read({ distCoeffs: [0, 0, 0, 0], distance: 2 })).toEqual(read({}));
});

describe('an .npz archive', () => {
  const [first, second] = [npy([3, 2], [1, 2, 3, 4, 5, 6]), npy([3, 1, 2], [7, 8, 9, 10, 11, 12])];

  test.each(['pts1 pts2', 'points0 points1', 'src_pts dst_pts', 'ptsA ptsB', 'left_points right_points'])(
    'may hold %s',
    (keys) => {
      const [a, b] = keys.split(' ');
      expect([...auto(npz({ [b]: second, [a]: first })).matches]).toEqual([1, 2, 7, 8, 3, 4, 9, 10, 5, 6, 11, 12]);
    },
  );

  test('may hold pixels and world points', () => {
    const file = auto(npz({ objectPoints: npy([1, 3], [3, 4, 5]), imagePoints: npy([1, 1, 2], [1, 2]) }));
    expect([file.layout, ...file.matches]).toEqual(['absolute', 1, 2, 3, 4, 5]);
  });

  test('has its calibration and its mask named in a note', () => {
    const { notes } = auto(npz({ pts1: first, pts2: second, K: first, mask: first, descriptors: first }));
    expect(notes).toEqual([expect.stringContaining('K, mask are not used')]);
  });

  test.each([{ matches0: npy([3], [2, -1, 0]), scores: npy([2], [0.9, 0.7]) }, { matches: npy([2, 2], [0, 2, 2, 0]) }])(
    "gives LightGlue's scores by keypoint: %#",
    (arrays) => {
      const shared = { keypoints0: first, keypoints1: second, matching_scores0: npy([3], [0.9, 0, 0.7]) };
      const { matches, scores = [] } = auto(npz({ ...shared, ...arrays }));
      expect([...matches, ...scores]).toEqual([1, 2, 11, 12, 5, 6, 7, 8, 0.9, 0.7]);
    },
  );
});

test('a camera may be a bare 3×3 matrix, and no other count of numbers', () => {
  const K = [900, 0, 640, 0, 910, 360, 0, 0, 1];
  const forms = ['900 0 640\n0 910 360\n0 0 1\n', '# K\n9e2,0,640\n0,910,360\n0,0,1', `K = [${K}];`, npy([3, 3], K)];
  for (const form of forms) expect(readCamera(form)).toMatchObject({ model: 'PINHOLE', params: [900, 910, 640, 360] });
  expect(() => readCamera(`${K.join(' ')}\n-0.3 0.1 0 0`)).toThrow('13 numbers');
  expect(() => readCamera('900 0 0\n0 910 0\n640 360 1')).toThrow('transposed');
});
