export type Vector3 = [number, number, number];
/** An array of rows. */
export type Matrix3 = [Vector3, Vector3, Vector3];

/** Absolute: Xcam = R·X + t. Relative: Xcam2 = R·Xcam1 + t, with |t| = 1. */
export interface Pose {
  R: Matrix3;
  t: Vector3;
}

/**
 * The model of each problem. x2ᵀ·F·x1 = 0 and x2 ~ H·x1 in pixels, once distortion is taken out. Focal lengths are in
 * px. A lambda is in px⁻²: undistorted = c + (p − c) / (1 + lambda·|p − c|²).
 */
export interface Models {
  e5: Pose & { E: Matrix3 };
  f7: { F: Matrix3 };
  h4: { H: Matrix3 };
  'f+l8': { F: Matrix3; lambda2: number };
  'l+f+l9': { F: Matrix3; lambda1: number; lambda2: number };
  'e+f6': Pose & { F: Matrix3; focal2: number };
  'f+e+f6': Pose & { F: Matrix3; focal1: number; focal2: number };
  'e+fl7': Pose & { focal2: number; lambda2: number };
  'e+fl7-elim': Pose & { focal2: number; lambda2: number };
  stitch3: { R: Matrix3; focal1: number; focal2: number; lambda1: number; lambda2: number };
  /** One [longitude, latitude, height] for each row, or `null` for a bad row. */
  satellite: { points: (Vector3 | null)[] };
  p3p: Pose;
  'pnp-hesch': Pose;
  'pnp-cayley': Pose;
  p4pf: Pose & { focal: number };
  p4pfr: Pose & { focal: number; lambda: number };
  /** The row at height v sees Xcam = R·X + t + s·velocity, s = (v − cy) / H. */
  rolling5: Pose & { velocity: Vector3 };
  refractive5: Pose;
  quiver3: Pose & { focal: number };
}

export type ProblemId = keyof Models;

/** Every field that some model has. Any model can be read as this. */
export interface AnyModel {
  R?: Matrix3;
  t?: Vector3;
  E?: Matrix3;
  F?: Matrix3;
  H?: Matrix3;
  focal?: number;
  focal1?: number;
  focal2?: number;
  lambda?: number;
  lambda1?: number;
  lambda2?: number;
  velocity?: Vector3;
  points?: (Vector3 | null)[];
}
