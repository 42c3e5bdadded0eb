export type WarningCode =
  | 'pure-rotation'
  | 'planar-scene'
  | 'focal-unobservable'
  | 'rows-skipped'
  | 'iteration-limit'
  | 'distortion-unobservable'
  | 'weak-geometry'
  | 'ambiguous-geometry'
  | 'unverified'
  | 'mirrored-world'
  | 'unknown-option'
  | 'scale-unobservable'
  | 'prior-contradicted'
  | 'systematic-errors'
  | 'static-matches';

export interface Warning {
  code: WarningCode;
  /** What was found, and what to do instead. */
  message: string;
}
