import type { AnyModel, ProblemId } from './models.ts';

export type Layout = 'two-view' | 'absolute' | 'quiver';

/** The columns of a row of matches, in order. */
export const layoutColumns: Readonly<Record<Layout, readonly string[]>> = {
  'two-view': ['x1', 'y1', 'x2', 'y2'],
  absolute: ['u', 'v', 'X', 'Y', 'Z'],
  quiver: ['u', 'v', 'du', 'dv', 'X', 'Y', 'Z', 'DX', 'DY', 'DZ'],
};

/** What a problem must be told about the camera of one image. */
export type CameraNeed = 'calibrated' | 'centre' | 'nothing' | 'rpc';

/** What a user needs to know to choose a problem and to feed it. */
export interface ProblemInfo<Id extends ProblemId = ProblemId> {
  readonly id: Id;
  /** What it estimates, in a few words. */
  readonly summary: string;
  /** What must be known, in a few words. */
  readonly known: string;
  readonly layout: Layout;
  /** One entry for each image. */
  readonly cameras: readonly CameraNeed[];
  /** The rows of a minimal sample. */
  readonly sampleSize: number;
  readonly modelFields: readonly (keyof AnyModel)[];
}
