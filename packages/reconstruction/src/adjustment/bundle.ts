import type { Pose, Vector3 } from '@geom/geometry/models.ts';
import type { Lens } from '../lenses/lens.ts';

/** Where a camera's centre was measured to be, and the standard deviation of each coordinate. */
export interface Fix {
  readonly place: Vector3;
  readonly deviation: number;
}

export interface BundleImage {
  pose: Pose;
  readonly isHeld: boolean;
  /** Images that name the same object share the lens. */
  readonly lens: Lens;
  readonly fix?: Fix;
}

/** What bundle adjustment works on. It changes the poses, the lenses' terms and the points in place. */
export interface Bundle {
  readonly images: readonly BundleImage[];
  /** X, Y and Z of each point. */
  readonly points: Float64Array;
  /** The observations of point i are those from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: Int32Array;
  /** The image of each observation. */
  readonly seenBy: Int32Array;
  /** u and v of each observation, and the factor on its error. */
  readonly pixels: Float64Array;
  /** Whether every lens is held, whatever its deviations say. */
  readonly holdsLenses?: boolean;
}
