/** Which arrays of an `.npz` archive are the points, the indices and the scores. */
import type { Layout } from '@geom/problems/catalogue.ts';

export interface MatchArrays {
  layout: Layout;
  /** The two lists of points. */
  points: readonly [string, string];
  /** What joins the lists. Without it they are joined row by row. */
  indices?: string;
  /** Arrays that may hold the scores, likeliest first. */
  scores: string[];
  batches?: string;
}

const plainName = (key: string): string => key.toLowerCase().replace(/[^a-z\d]/g, '');

/** How the names of the two images' arrays differ, before or after a stem. */
const sides = ['0 1', '1 2', 'a b', 'l r', 'left right', 'src dst', 'source target', 'query train', 'prev next'];

function pairsOf(stems: readonly string[]): string[][] {
  return stems.flatMap((stem) =>
    sides.flatMap((marks) => [
      marks.split(' ').map((mark) => stem + mark),
      marks.split(' ').map((mark) => mark + stem),
    ]),
  );
}

/** The names of SuperGlue, LightGlue, LoFTR, hloc and OpenCV's tutorials, as plain names. The first present wins. */
const matchedNames = [['mkpts0f', 'mkpts1f'], ...pairsOf(['mkpts', 'matchedpoints', 'matchedpts'])];
const pointNames = [...pairsOf(['pts', 'points', 'p', 'xy', 'uv', 'corners', 'coords']), ['src', 'dst']];
const keypointNames = pairsOf(['keypoints', 'kpts', 'kps', 'kp']);
const pixelNames = ['points2d', 'pts2d', 'p2d', 'imagepoints', 'imgpoints', 'imgpts', 'uv'];
const worldNames = ['points3d', 'pts3d', 'p3d', 'objectpoints', 'objpoints', 'objpts', 'worldpoints', 'xyz'];
const pairedScores = ['mconf', 'confidence', 'scores', 'score', 'conf', 'certainty'];

/** Arrays that would change the result if they were read: a calibration, a choice of matches, or more points. */
const mayMatter =
  /^(?:k|d|mtx|cameramatrix|camera|intrinsics?|dist(?:ortion|coeffs?)?|depths?|mask|inliers?|inliermask|valid|status|weights?|pts|points)\d?$/;

export function findMatchArrays(keys: readonly string[]): MatchArrays | undefined {
  const byPlainName = new Map(keys.map((key) => [plainName(key), key]));
  const present = (names: readonly string[]): string[] => names.flatMap((name) => byPlainName.get(name) ?? []);
  const pairAmong = (pairs: string[][]): MatchArrays['points'] | undefined =>
    pairs.map(present).find((pair) => pair.length === 2) as [string, string] | undefined;
  const [batches] = present(['batchindexes', 'batchindices', 'mbids', 'bids']);
  const [indices] = present(['matches', 'matches0']);
  const scores = present(pairedScores);

  const matched = pairAmong(matchedNames);
  if (matched) return { layout: 'two-view', points: matched, scores, batches };
  const indexed = indices && pairAmong([...keypointNames, ...pointNames]);
  if (indexed) {
    // LightGlue's `scores` go with its `matches`, and its `matching_scores0` with `matches0`.
    const own = indices === 'matches0' ? ['matchingscores0', 'scores'] : ['scores', 'matchingscores0'];
    return { layout: 'two-view', points: indexed, indices, scores: present(['matchconfidence', ...own]), batches };
  }
  // Dense matchers call their paired points keypoints. Without a score for each pair, keypoints may be unmatched.
  const paired = pairAmong(scores.length > 0 ? [...pointNames, ...keypointNames] : pointNames);
  if (paired) return { layout: 'two-view', points: paired, scores, batches };
  const [[pixels], [world]] = [present(pixelNames), present(worldNames)];
  return pixels && world ? { layout: 'absolute', points: [pixels, world], scores, batches } : undefined;
}

export function unusedArrayNotes(keys: readonly string[], { points }: MatchArrays): string[] {
  const unused = keys.filter((key) => mayMatter.test(plainName(key)) && !points.includes(key)).slice(0, 8);
  if (unused.length === 0) return [];
  return [`The points are ${points.join(' and ')}. ${unused.join(', ')} ${unused.length > 1 ? 'are' : 'is'} not used.`];
}
