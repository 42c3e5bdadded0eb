export { GeomError, type GeomErrorCode } from '@geom/core/errors.ts';
export type { Camera, CameraModel } from '@geom/problems/camera/camera.ts';
export type { Rpc } from '@geom/problems/camera/rpc.ts';
export type { AnyModel, Matrix3, Models, Pose, ProblemId, Vector3 } from '@geom/problems/models.ts';
export type { Settings } from '@geom/problems/settings.ts';
export { estimate, solveMinimal } from '@geom/ransac';
export type { EstimateOptions, Matches, SearchOptions, SolveOptions } from '@geom/ransac/options.ts';
export type {
  Deviations,
  EstimateResult,
  Failure,
  PoseForms,
  Stats,
  Success,
  Warning,
  WarningCode,
} from '@geom/ransac/result.ts';
