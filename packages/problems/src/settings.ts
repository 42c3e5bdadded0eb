import type { Camera } from './camera/camera.ts';
import type { Rpc } from './camera/rpc.ts';

/** What is known about the scene. Each value is typed, or the string that a matches file has for it. */
export interface Settings {
  /** A COLMAP camera, `MODEL W H params…`, or a size, `1920x1080`. */
  camera1?: string | Camera;
  camera2?: string | Camera;
  /** The camera of an absolute-pose problem. For two views, it serves each image that has none of its own. */
  camera?: string | Camera;
  /** `a b c d` of the refracting plane a·X + b·Y + c·Z + d = 0, the camera on its positive side. Default `0 0 1 0`. */
  plane?: string | readonly number[];
  /** Refractive index of the points' medium over the camera's. Default 1.333. */
  indexRatio?: string | number;
  /** An RPC model, or the text of an `_RPC.TXT` or `.RPB` file. */
  rpc1?: string | Rpc;
  rpc2?: string | Rpc;
}
