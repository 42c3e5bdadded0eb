export { type DetectOptions, detectFeatures, type Features } from './detect.ts';
export { type Undistorted, undistortImage } from './images/undistort.ts';
export { type WarpOptions, warpImage } from './images/warp.ts';
export { type FeatureMatches, type MatchOptions, matchFeatures } from './match.ts';
export type { Pixels } from './pixels.ts';
