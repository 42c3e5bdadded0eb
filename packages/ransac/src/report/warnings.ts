/** Each warning's words: what was found, and what to do instead. */
import type { Warning } from '../result.ts';

export function pureRotation(): Warning {
  return {
    code: 'pure-rotation',
    message:
      'The matches show no parallax, so the translation and the epipolar geometry mean nothing. Use stitch3 or h4, ' +
      'or images taken further apart.',
  };
}

export function planarScene(isCalibrated: boolean): Warning {
  const cure = isCalibrated ? 'Use h4' : 'Use h4, or e5 with calibrated cameras';
  return {
    code: 'planar-scene',
    message: `A homography explains the inliers, so ${isCalibrated ? 'a second pose fits' : 'other models fit'} them as well as this one. ${cure}, or add matches off the plane.`,
  };
}

export function focalUnobservable({ causes, cure }: { causes: string; cure: string }): Warning {
  return {
    code: 'focal-unobservable',
    message: `The geometry does not fix the focal length, nor with it the pose, as happens when ${causes}. ${cure}.`,
  };
}

export function distortionUnobservable(): Warning {
  return {
    code: 'distortion-unobservable',
    message:
      'The geometry does not fix the distortion, as happens when the camera moves along its axis, or when all matches lie near the centre. Use another pair, or a problem without distortion.',
  };
}

export function weakGeometry(degrees: number): Warning {
  return {
    code: 'weak-geometry',
    message: `The inliers fix the pose only to about ${Math.min(180, degrees).toFixed(0)}°. Add matches, spread over the image and in depth.`,
  };
}

export function ambiguousGeometry(degrees: number | undefined): Warning {
  const place = degrees === undefined ? 'far' : `about ${degrees.toFixed(0)}°`;
  return {
    code: 'ambiguous-geometry',
    message: `Another model, ${place} from this one, fits about as well, and is in alternatives. The deviations do not cover it. A small flat target, repeated structure or a second moving object does this. Add matches, spread over the image and in depth.`,
  };
}

export function unverified(inliers: number, rows: number, sampleSize: number, others: number): Warning {
  const found =
    rows <= sampleSize
      ? `${rows === 1 ? 'Any one match fits' : `Any ${rows} matches fit`} some model, so ${rows === 1 ? 'it' : 'these'} cannot show that this one is right, nor how large the noise is.`
      : `${inliers === rows ? `The ${rows}` : `${inliers} of the ${rows}`} matches fit this model, which wrong matches could do by chance.`;
  const rest =
    others === 0 ? '' : ` ${others === 1 ? 'One more solution is' : `${others} more solutions are`} in alternatives.`;
  return { code: 'unverified', message: `${found}${rest} Add matches, or check the result by other means.` };
}

export function tooNoisy(shareOfExtent: number): Warning {
  return {
    code: 'unverified',
    message: `The matches fit only with a noise of ${(100 * shareOfExtent).toFixed(0)}% of their extent, which a wrong model could do too. Check the camera, the units and the order of the columns. If the noise is that large, give it as noisePx.`,
  };
}

export function systematicErrors(cure = 'Check the calibration, or use a problem with more freedom.'): Warning {
  return {
    code: 'systematic-errors',
    message: `Neighbouring matches are off in the same way, as they are with drift, a rolling shutter or a wrong lens. So the deviations are too small, and the model may fit only a part of the matches. ${cure}`,
  };
}

export function staticMatches(count: number, areAll: boolean): Warning {
  const outcome = areAll
    ? 'The others support no model, so this one may describe only that part, and not the scene.'
    : 'They were set aside, and the model is that of the others.';
  return {
    code: 'static-matches',
    message: `${count} matches stand still in a small part of the frame, as a timestamp, a watermark or a toolbar does. ${outcome} A mask leaves that part out.`,
  };
}

export function mirroredWorld([first, second]: readonly [string, string], inliers: number, rows: number): Warning {
  return {
    code: 'mirrored-world',
    message: `With ${first} and ${second} swapped, ${inliers} of ${rows} matches fit, far better than as they are. The world's axes look left-handed, as north, east, up are. Swap the two columns, or negate one axis.`,
  };
}

export function rowsSkipped(count: number, first: number): Warning {
  const rows = count === 1 ? `Row ${first} has` : `${count} rows, from row ${first} on, have`;
  return {
    code: 'rows-skipped',
    message: `${rows} empty or non-finite cells, and took no part. Rows count from 0. Fill in or remove such rows.`,
  };
}

export function iterationLimit(iterations: number): Warning {
  return {
    code: 'iteration-limit',
    message: `The search stopped at a limit, after ${iterations} samples, before it reached its confidence, so a better model may exist. Raise the limit, give scores, or filter the matches.`,
  };
}
