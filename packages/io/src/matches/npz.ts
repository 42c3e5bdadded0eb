import { type Layout, layoutColumns } from '@geom/problems/catalogue.ts';
import { inputError, quote } from '../refusals.ts';
import { readInLayout } from './any-layout.ts';
import { findMatchArrays, unusedArrayNotes } from './array-names.ts';
import { type MatchFile, matchFileOf } from './match-file.ts';
import { type NumpyMatrix, parseNpy, readMatrix } from './npy.ts';
import { wrongLayoutMessage } from './unnamed-columns.ts';
import { listZip, unpackZip } from './zip.ts';

interface NamedMatrix extends NumpyMatrix {
  key: string;
}

/** A batch of one vector, 1×N, as the vector. */
function asVector(matrix: NamedMatrix): NamedMatrix {
  return matrix.rows === 1 ? { ...matrix, rows: matrix.columns, columns: 1, at: (row) => matrix.at(0, row) } : matrix;
}

/** Joins two lists of points, by `indices` or row by row. */
function joinPoints(
  points: NamedMatrix[],
  indices: NamedMatrix | undefined,
  scoreArrays: NamedMatrix[],
  layout: Layout,
  name: string,
): MatchFile {
  const refuse = (array: NamedMatrix, expected: string): Error =>
    inputError(name, `${array.key} is ${array.rows}×${array.columns}, and must be ${expected}.`);
  const width = layoutColumns[layout].length;
  for (const [side, list] of points.entries()) {
    const columns = side === 0 ? 2 : width - 2;
    if (list.columns !== columns && list.rows > 0) {
      throw refuse(list, `N×${columns}${list.rows === columns ? ': transpose it' : ''}`);
    }
  }
  const holdsPairs = indices?.columns === 2;
  const links = indices && (holdsPairs ? indices : asVector(indices));
  if (!links && points[1].rows !== points[0].rows) throw refuse(points[1], `as long as ${points[0].key}`);
  if (links && !holdsPairs && (links.columns !== 1 || (links.rows > 0 && links.rows !== points[0].rows))) {
    throw refuse(links, `K×2 index pairs, or one index for each of the ${points[0].rows} ${points[0].key}`);
  }
  const count = (links ?? points[0]).rows;
  const isByKeypoint = ({ key }: NamedMatrix): boolean => key === 'matching_scores0';
  const lengthFor = (array: NamedMatrix): number => (isByKeypoint(array) ? points[0].rows : count);
  const vectors = scoreArrays.map(asVector);
  const scores = vectors.find((array) => array.rows === lengthFor(array) && array.columns === 1);
  if (!scores && vectors.length > 0) throw refuse(vectors[0], `${lengthFor(vectors[0])} long`);

  const matches = new Float64Array(width * count);
  const kept = new Float64Array(count);
  let rowCount = 0;
  for (let link = 0; link < count; link++) {
    const pair = [holdsPairs ? indices.at(link, 0) : link, links ? links.at(link, holdsPairs ? 1 : 0) : link];
    if (pair.includes(-1)) continue;
    for (const [side, index] of pair.entries()) {
      const list = points[side];
      if (!(Number.isInteger(index) && index >= 0 && index < list.rows)) {
        const cause = `${links?.key}[${link}] is ${index}, and ${list.key} has ${list.rows} points`;
        throw inputError(name, `${cause}. Save the keypoints and the matches of one image pair together.`);
      }
      for (let axis = 0; axis < list.columns; axis++)
        matches[width * rowCount + 2 * side + axis] = list.at(index, axis);
    }
    kept[rowCount++] = scores?.at(isByKeypoint(scores) ? pair[0] : link, 0) ?? 0;
  }
  return matchFileOf(layout, {
    matches: matches.subarray(0, width * rowCount),
    scores: scores && kept.subarray(0, rowCount),
  });
}

/** A matcher that ran on a batch lists the matches of all its image pairs together. */
function checkOnePair(batches: NamedMatrix, name: string): void {
  for (let row = 1; row < batches.rows; row++) {
    if (batches.at(row, 0) === batches.at(0, 0)) continue;
    const cure = `Save one pair: the rows where ${batches.key} == ${batches.at(0, 0)}`;
    throw inputError(name, `${batches.key} shows the matches of several image pairs. ${cure}.`);
  }
}

function unknownArchiveMessage(entries: readonly string[]): string {
  if (entries.includes('xl/workbook.xml')) return 'this is an Excel workbook. Save the sheet as CSV.';
  if (entries.includes('content.xml')) return 'this is an OpenDocument spreadsheet. Save the sheet as CSV.';
  if (entries.some((entry) => entry.endsWith('data.pkl')))
    return 'this is a PyTorch file. Save the arrays with numpy.savez.';
  if (!entries.some((entry) => entry.endsWith('.npy')))
    return 'this zip archive holds no NumPy arrays. Unpack it first.';
  const found = entries.slice(0, 12).map((entry) => quote(entry.replace(/\.npy$/, '')));
  return `the archive holds ${found.join(', ')}. Save keypoints0, keypoints1 and matches; or pts1 and pts2; or one matrix.`;
}

/** Reads an `.npz` archive that holds a matcher's arrays, two lists of points, or one matrix of matches. */
export function readNpz(bytes: Uint8Array, layout: Layout | 'auto', name: string): MatchFile {
  const sizes = listZip(bytes, name);
  const entries = [...sizes.keys()];
  const keys = entries.filter((entry) => entry.endsWith('.npy')).map((entry) => entry.slice(0, -'.npy'.length));
  const load = (...wanted: (string | undefined)[]): (NamedMatrix | undefined)[] => {
    const isWanted = (entry: string): boolean => wanted.some((key) => key !== undefined && entry === `${key}.npy`);
    const unpacked = unpackZip(bytes, new Map([...sizes].filter(([entry]) => isWanted(entry))), name);
    return wanted.map((key) => {
      const content = key === undefined ? undefined : unpacked.get(`${key}.npy`);
      return content && key !== undefined ? { ...parseNpy(content, `${name}, array ${quote(key)}`), key } : undefined;
    });
  };

  const arrays = findMatchArrays(keys);
  if (arrays) {
    if (layout !== 'auto' && layout !== arrays.layout)
      throw inputError(name, wrongLayoutMessage(arrays.layout, layout));
    const [first, second, indices, batches, ...scores] = load(
      ...arrays.points,
      arrays.indices,
      arrays.batches,
      ...arrays.scores,
    );
    if (batches) checkOnePair(asVector(batches), name);
    if (first && second) {
      const file = joinPoints(
        [first, second],
        indices,
        scores.filter((array) => array !== undefined),
        arrays.layout,
        name,
      );
      return { ...file, layout: arrays.layout, notes: unusedArrayNotes(keys, arrays) };
    }
  }
  const [matrix] = entries.length === 1 ? load(keys[0]) : [];
  if (!matrix) throw inputError(name, unknownArchiveMessage(entries));
  return readInLayout(layout, (settled) => readMatrix(matrix, settled, name));
}
