import { descriptions } from '@geom/problems/catalogue.ts';
import { rowShapeOf } from '@geom/report/figures/rows.ts';
import type { Arguments } from './arguments/command.ts';
import { exitCodes } from './exit-codes.ts';
import { print } from './system/terminal.ts';
import { formatTable } from './text.ts';

type Description = (typeof descriptions)[keyof typeof descriptions];

/** What the user must have for a problem, and where that stands in the list. */
function groupOf({ columns, cameras }: Description): [rank: number, heading: string] {
  const { kind, isRig } = rowShapeOf(columns);
  const calibratedCount = cameras.filter((need) => need === 'calibrated').length;
  if (kind === 'alignment') return [8, 'Two sets of 3D points'];
  if (isRig) return [7, kind === 'relative' ? 'A rig of cameras, at two times' : 'A rig of cameras, and 3D points'];
  if (kind === 'absolute') {
    return calibratedCount > 0
      ? [5, 'One image from a calibrated camera, and 3D points']
      : [6, 'One image of known size, and 3D points'];
  }
  if (cameras.includes('rpc')) return [4, 'Two satellite images'];
  if (calibratedCount === 2) return [0, 'Two images from calibrated cameras'];
  if (calibratedCount === 1) return [1, 'Two images, the first from a calibrated camera'];
  return cameras.includes('centre') ? [2, 'Two images of known size'] : [3, 'Two images, and nothing more'];
}

export async function runCommand({ switches }: Arguments): Promise<number> {
  const list = Object.values(descriptions);
  if (switches.has('json')) {
    print(JSON.stringify(list.map((problem) => ({ ...problem, columns: problem.columns.map(({ name }) => name) }))));
    return exitCodes.success;
  }
  const ranked = list.toSorted((a, b) => groupOf(a)[0] - groupOf(b)[0]);
  const rowOf = ({ id, summary, known }: Description): string[] => [`  ${id}`, summary, known];
  const [header, ...lines] = formatTable([['  id', 'estimates', 'known'], ...ranked.map(rowOf)]);
  const groups = new Map<string, string[]>();
  for (const [index, problem] of ranked.entries()) {
    const heading = `${groupOf(problem)[1]}: ${problem.columns.map(({ name }) => name).join(',')}`;
    groups.set(heading, [...(groups.get(heading) ?? []), lines[index]]);
  }
  const auto = 'Without --problem, auto chooses among those that suit your matches and what you give of the cameras.';
  print([header, ...[...groups].map(([heading, rows]) => [heading, ...rows].join('\n')), auto].join('\n\n'));
  return exitCodes.success;
}
