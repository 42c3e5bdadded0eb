export type { Camera, CameraModel } from './camera/camera.ts';
export type { Rpc } from './camera/rpc.ts';
export * from './generated/problems.ts';
export type { CameraNeed, Layout, ProblemInfo } from './info.ts';
export type { AnyModel, Matrix3, Models, Pose, ProblemId, Vector3 } from './models.ts';
export type { Problem } from './problem.ts';
export type { Settings } from './settings.ts';
