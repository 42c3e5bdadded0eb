import { GeomError } from '@geom/core/errors.ts';
import { nearestName } from '@geom/runtime/nearest-name.ts';
import type { ProblemId } from './catalogue.ts';
import { problems } from './generated/problems.ts';

/** What other libraries and textbooks call the commonest problems. */
const usualNames: Readonly<Record<string, ProblemId>> = {
  homography: 'h4',
  findHomography: 'h4',
  perspective: 'h4',
  essential: 'e5',
  findEssentialMat: 'e5',
  'relative-pose': 'e5',
  'five-point': 'e5',
  fundamental: 'f7',
  findFundamentalMat: 'f7',
  pnp: 'p3p',
  solvePnP: 'p3p',
  solvePnPRansac: 'p3p',
  'absolute-pose': 'p3p',
  affine: 'affine3',
  estimateAffine2D: 'affine3',
  estimateAffinePartial2D: 'similarity2',
  umeyama: 'sim3',
  kabsch: 'rigid3',
};

/** Checks a problem's id. A mistyped one, or a problem's usual name, gets the one id that is meant as a suggestion. */
export function toProblemId(value: unknown): ProblemId {
  if (typeof value === 'string' && Object.hasOwn(problems, value)) return value as ProblemId;
  const ids = Object.keys(problems);
  const typed = typeof value === 'string' ? value.slice(0, 40) : `a value of type ${typeof value}`;
  const { name, isClose } = nearestName(typed.replace(/[\s_-]*matrix$/i, ''), [...ids, ...Object.keys(usualNames)]);
  const meant = usualNames[name] ?? (name as ProblemId);
  const help = isClose
    ? `Did you mean '${meant}' (${problems[meant].summary})?`
    : `The problems are ${ids.join(', ')}.`;
  throw new GeomError('invalid-argument', `There is no problem '${typed}'. ${help}`);
}
