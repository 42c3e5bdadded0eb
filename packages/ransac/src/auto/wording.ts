/** Why a problem was chosen, and why the others were not. */
import type { EstimateResult } from '../result.ts';
import type { Candidate } from './candidates.ts';
import type { Choice } from './choice.ts';
import { costsOf, shareWithin, type Trial } from './criterion.ts';
import { type Contest, isVerified } from './trials.ts';

const short = (value: number): string => String(Number(value.toPrecision(2)));

/** The matches within five standard deviations. */
const explained = (trial: Trial, noise: number): number =>
  Math.round(shareWithin(trial, 5 * noise) * trial.squaredErrors.length);

function meanCost(trial: Trial, noise: number): number {
  return costsOf(trial, noise).reduce((sum, cost) => sum + cost, 0) / trial.squaredErrors.length;
}

export function whyItLost(loser: Candidate, choice: Choice, { trials, results }: Contest): string {
  const { trial: winner, noise, isDespiteParallax } = choice;
  const own: EstimateResult | undefined = results.get(loser);
  const trial = trials.find(({ candidate }) => candidate === loser);
  const { id } = winner.candidate.problem;
  if (own && !own.success) return `It found no model. ${own.reason}`;
  if (!trial)
    return own && !isVerified(own)
      ? 'The matches are too few to check it.'
      : `No model of its kind fits the matches that ${id} explains.`;

  const [count, best] = [explained(trial, noise), explained(winner, noise)];
  if (count < 0.95 * best)
    return `It explains ${count} of the ${trial.squaredErrors.length} matches compared, and ${id} explains ${best}.`;
  if (loser.equations < winner.candidate.equations) {
    const parallax = isDespiteParallax ? 'too little parallax' : 'no parallax beyond their noise';
    return `The matches show ${parallax}, so its epipolar geometry is left open.`;
  }
  if (loser.equations > winner.candidate.equations)
    return 'The matches show parallax, which no map between the images explains.';
  const extra = loser.freedom - winner.candidate.freedom;
  if (extra > 0)
    return `It has ${extra} more ${extra === 1 ? 'parameter' : 'parameters'} than ${id}, and does not fit enough better for that.`;
  if (loser.doubt > winner.candidate.doubt)
    return trial.result.pose
      ? `It fits about as well as ${id}, but goes against the rough focal lengths.`
      : `It fits about as well as ${id}, but gives no pose.`;
  if (meanCost(trial, noise) > 1.05 * meanCost(winner, noise)) return `Its errors are larger than those of ${id}.`;
  const open = trial.result.warnings.find(({ code }) => code.endsWith('-unobservable'));
  if (open) return `It fits about as well as ${id}, but the scene leaves its lens open (${open.code}).`;
  return `It fits about as well as ${id}${winner.result.pose && !trial.result.pose ? ', but gives no pose' : ', and no better'}.`;
}

export function whyItWon({ problem, equations }: Candidate, rivalCount: number, noise?: number): string {
  const choice = `auto chose ${problem.id} (${problem.summary})`;
  if (rivalCount === 0) return `${choice}: it is the one problem that suits what is known.`;
  const level = noise === undefined ? '' : ` to their noise of ${short(noise)}`;
  const remarks = [
    problem.sharesCamera && ' It takes both images to be from one camera.',
    problem.modelFields.includes('H') && ' The scene is flat or far away, or the camera only turned.',
    equations === 2 &&
      problem.cameras.length === 2 &&
      problem.modelFields.includes('R') &&
      ' The camera only turned, or the scene is far away.',
  ];
  return `${choice}: of ${rivalCount + 1} problems, it is the simplest that explains the matches${level}.${remarks.filter(Boolean).join('')}`;
}
