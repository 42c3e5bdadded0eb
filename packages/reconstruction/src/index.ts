export { type AdjustedModel, type BundleAdjustOptions, bundleAdjust } from './adjustment/bundle-adjust.ts';
export type { ViewMatches } from './pairs/given-matches.ts';
export { type ReconstructOptions, reconstruct, serveReconstruction } from './reconstruct.ts';
export type { ImageResult, Model, Reconstruction } from './result.ts';
export type { View } from './views.ts';
export type { Progress } from './work.ts';
