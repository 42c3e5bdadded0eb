import { describeValue, refuse } from './arguments.ts';

/** Names under which people write a lens's terms, in lower case and without punctuation. */
const lensKey =
  /^(?:[dk]|kc|[kp]\d|[cf][xy]|xi)$|^dist(?!ance)|distortion|coef|fisheye|radial|tangential|skew|intrinsic|focal|cameramatrix|(?:camera|lens)model/;

function isNothing(value: unknown): boolean {
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value as unknown[]).every(isNothing);
  return !value;
}

/** Refuses a key that looks like part of a calibration, in an object that holds a camera or a rig's cameras. Zeros may stay. */
export function checkNoStrayLensKey(owner: object, name: string): void {
  for (const [key, value] of Object.entries(owner)) {
    if (!lensKey.test(key.toLowerCase().replace(/[^a-z\d]/g, '')) || isNothing(value)) continue;
    refuse(
      name,
      `has the key ${describeValue(key)}, which would not be applied. Give the whole lens in "camera", as { K, distCoeffs } or as a COLMAP string.`,
    );
  }
}
