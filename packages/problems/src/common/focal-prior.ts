/** A rough focal length, as Exif gives it. It settles what the rows leave open, and yields to them where they are sure. */
import { add, formula, type Scalar, type Vector } from '@geom/core/formula';
import { numberOption } from '@geom/runtime/arguments.ts';
import type { Findings, Remark } from '@geom/runtime/definition/checks.ts';
import type { Setting, Settings, SettingValues } from '@geom/runtime/definition/settings.ts';
import { type Lenses, type LensParameters, lensOf } from './lens.ts';
import { CONTRADICTING_COST, heavyTailed } from './priors.ts';

/** The standard deviation of log f. Exif rounds to a millimetre, and focusing moves the lens. */
const PRIOR_DEVIATION = 0.03;

/** A lens with a rough focal length is taken to be a usual one: this is the deviation of λ times the squared half diagonal. */
const DISTORTION_DEVIATION = 0.3;

/** The last fit stops once it can gain less than 0.05 σ², which is √0.05 deviations away. A smaller move means nothing. */
const UNMOVED = Math.sqrt(0.05) * PRIOR_DEVIATION;

const NAMES = ['focalPrior1', 'focalPrior2'] as const;
const FOCALS = ['focal1', 'focal2'] as const;

/** In normalised units. Without a prior, the weight is 0. */
export interface FocalPrior {
  readonly focal: Scalar;
  readonly weight: Scalar;
}

function focalPriorSetting(image: number): Setting<number | undefined, FocalPrior> {
  return {
    type: 'number',
    help: `A rough focal length of image ${image + 1} in px, as from Exif. It is a prior of ${100 * PRIOR_DEVIATION}%, and no calibration.`,
    isOptional: true,
    parse: (given, name) => numberOption(name, given, 'a focal length in px, above 0', (n) => n > 0 && n < 1e12),
    constant: {
      size: 2,
      numbersOf: (focal, { images }) => (focal === undefined ? [1, 0] : [focal / images[image].fx, 1]),
      read: ([focal, weight]) => ({ focal, weight }),
    },
  };
}

/** `deviation` is the focal length's, relative to it. */
function outcomeOf(deviation: number, isNearerToPrior: boolean): string {
  // Two priors that together settle one freedom leave each focal length a deviation of 1/√2 of their own.
  if (deviation < PRIOR_DEVIATION / 2) return 'The matches fix the focal length more closely by themselves.';
  if (isNearerToPrior) return 'It settled the focal length, which the matches leave more open than that.';
  return `The matches moved the focal length from it, and together they fix that to ${(100 * deviation).toFixed(0)}%.`;
}

function remarksOn(images: readonly number[], findings: Findings<unknown, unknown>): Remark[] {
  const { settings, reported, deviations, normalisation } = findings;
  const withPrior = images.filter((image) => settings[NAMES[image]] !== undefined);
  if (withPrior.length === 0) return [];
  const { model: free, excess } = findings.withoutPrior();
  const given = withPrior.map((image) => {
    const [prior, focal] = [settings[NAMES[image]], reported[FOCALS[image]]] as number[];
    const byRows = lensOf(free as Lenses<number>, image).focal * normalisation.images[image].fx;
    const isNearerToPrior = Math.abs(focal - prior) < Math.max(Math.abs(focal - byRows), UNMOVED * focal);
    const outcome = outcomeOf((deviations[FOCALS[image]] as number) / focal, isNearerToPrior);
    return { name: NAMES[image], prior, focal, outcome };
  });

  const farOff = given.filter(({ prior, focal }) => Math.abs(Math.log(focal / prior)) > 2 * PRIOR_DEVIATION);
  if (farOff.length > 0 && excess > CONTRADICTING_COST) {
    const clashes = farOff.map(
      ({ name, prior, focal }) => `${focal.toFixed(0)} px where ${name} has ${prior.toFixed(0)} px`,
    );
    const message = `The matches give a focal length of ${clashes.join(', and ')}, and the model follows the matches. Check whether the image was cropped, zoomed or resized.`;
    return [{ code: 'prior-contradicted', message }];
  }
  return given.map(({ name, prior, outcome }) => {
    return { note: `${name}, ${prior.toFixed(0)} px, was used as a prior of ${100 * PRIOR_DEVIATION}%. ${outcome}` };
  });
}

export interface FocalPriors {
  readonly settings: Settings;
  prior(model: Lenses, known: SettingValues): Vector;
  inspect(findings: Findings<unknown, unknown>): Remark[];
  isSettled(settings: SettingValues): boolean;
  priorDeviation(settings: SettingValues): number | undefined;
}

/** The settings, the prior and the checks for each focal length that is unknown among `lenses`. */
export function focalPriors(lenses: LensParameters): FocalPriors {
  const isShared = lenses.focal !== undefined;
  const images = [0, 1].filter((image) => isShared || lenses[FOCALS[image]]);
  return {
    settings: Object.fromEntries(images.map((image) => [NAMES[image], focalPriorSetting(image)])),
    prior(model, known) {
      const priors = images.map((image) => known[NAMES[image]] as FocalPrior);
      // Two photographs from one camera have one Exif, which must not count twice.
      const count = isShared ? formula`max(1, ${add(...priors.map(({ weight }) => weight))})` : 1;
      return priors.flatMap(({ focal: usual, weight }, i) => {
        const { focal, lambda } = lensOf(model, images[i]);
        // 2·sinh(½·log(f / usual)), which is log(f / usual) to second order.
        const [offset] = heavyTailed([formula`(${focal} - ${usual}) / sqrt(${focal}*${usual}) / ${PRIOR_DEVIATION}`]);
        const offsets =
          lambda === 0 ? [offset] : [offset, ...heavyTailed([formula`${lambda} / ${DISTORTION_DEVIATION}`])];
        return offsets.map((each) => formula`${weight} / sqrt(${count}) * ${each}`);
      });
    },
    inspect: (findings) => remarksOn(images, findings),
    priorDeviation: (settings) =>
      images.some((image) => settings[NAMES[image]] !== undefined) ? PRIOR_DEVIATION : undefined,
    isSettled: (settings) => images[isShared ? 'some' : 'every']((image) => settings[NAMES[image]] !== undefined),
  };
}
