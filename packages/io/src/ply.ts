import { refuse } from '@geom/geometry/arguments.ts';
import { type PointList, toPointList } from '@geom/geometry/point-lists.ts';

/** A float keeps about this share of a number. */
const FLOAT_PRECISION = 2 ** -24;
/** Floats may move a point by this share of the cloud's size, which is a millimetre in 100 m. */
const TOLERATED_SHARE = 1e-5;

/** Whether the cloud is so far from the origin for its size, as in UTM coordinates, that floats would blur it. */
export function needsDoubles(points: PointList): boolean {
  const positions = toPointList(points, 3, 'points');
  const [low, high] = [new Array(3).fill(Infinity), new Array(3).fill(-Infinity)];
  let isExact = true;
  for (let at = 0; at < positions.length; at += 3) {
    const position = positions.subarray(at, at + 3);
    if (!position.every(Number.isFinite)) continue;
    position.forEach((value, axis) => {
      low[axis] = Math.min(low[axis], value);
      high[axis] = Math.max(high[axis], value);
      isExact &&= Math.fround(value) === value;
    });
  }
  if (isExact) return false;
  const reach = Math.max(...[...low, ...high].map(Math.abs));
  // A lone point has no size, and is measured against its unit.
  const size = Math.max(...high.map((value, axis) => value - low[axis])) || 1;
  return Math.fround(reach) === Infinity || FLOAT_PRECISION * reach > TOLERATED_SHARE * size;
}

/**
 * A point cloud as the text of a PLY file. A point that is `null` or not finite is left out. `colours` has red, green
 * and blue from 0 to 255 for each point, those left out included. The coordinates are `float`, which every viewer
 * draws, unless that would lose precision. Then they are `double`, and a comment in the header says why.
 */
export function formatPly(points: PointList, colours?: PointList): string {
  const positions = toPointList(points, 3, 'points');
  const channels = colours === undefined ? undefined : toPointList(colours, 3, 'colours');
  if (channels && channels.length !== positions.length) {
    refuse(
      'colours',
      `must have one colour for each of the ${positions.length / 3} points, and has ${channels.length / 3}.`,
    );
  }
  const isDouble = needsDoubles(points);
  // Nine digits tell any two floats apart.
  const written = (value: number): number => (isDouble ? value : Number(value.toPrecision(9)));
  const lines: string[] = [];
  for (let at = 0; at < positions.length; at += 3) {
    const position = positions.subarray(at, at + 3);
    if (!position.every(Number.isFinite)) continue;
    const colour = channels ? ` ${Uint8ClampedArray.from(channels.subarray(at, at + 3)).join(' ')}` : '';
    lines.push(`${Array.from(position, written).join(' ')}${colour}\n`);
  }
  const header = [
    'ply',
    'format ascii 1.0',
    ...(isDouble
      ? ['comment The coordinates are double, since float would lose precision so far from the origin.']
      : []),
    `element vertex ${lines.length}`,
    ...['x', 'y', 'z'].map((axis) => `property ${isDouble ? 'double' : 'float'} ${axis}`),
    ...(channels ? ['red', 'green', 'blue'] : []).map((channel) => `property uchar ${channel}`),
    'end_header',
  ];
  return `${header.join('\n')}\n${lines.join('')}`;
}
