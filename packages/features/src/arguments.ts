import { GeomError } from '@geom/core/errors.ts';

export function invalidArgument(name: string, expected: string, value: unknown): GeomError {
  const shown = typeof value === 'object' && value !== null ? (value.constructor?.name ?? 'Object') : String(value);
  const text = typeof value === 'string' ? `'${shown.slice(0, 60)}'` : shown.slice(0, 60);
  return new GeomError('invalid-argument', `${name} must be ${expected}; got ${text}.`);
}

export function checkWhole(name: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  throw invalidArgument(name, `a whole number from ${least} to ${most}`, value);
}

export interface ProgressOption {
  /** Called now and then with the share of the work that is done, from 0 to 1. */
  onProgress?: (share: number) => void;
}

export function checkOptions(options: ProgressOption): void {
  if (typeof options !== 'object' || options === null) throw invalidArgument('options', 'an object', options);
  const { onProgress } = options;
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw invalidArgument('onProgress', 'a function', onProgress);
  }
}

export interface OptionWarning {
  code: 'unknown-option';
  message: string;
}

const optionNames = {
  detectFeatures: ['maxFeatures', 'maxSize', 'mask', 'onProgress'],
  matchFeatures: ['ratio', 'onProgress'],
};

/** They are no error, since callers may keep keys of their own. One object may hold the options of both functions. */
export function unknownOptionWarnings(options: object, owner: keyof typeof optionNames): OptionWarning[] {
  const known = Object.values(optionNames).flat();
  const unknown = Object.entries(options).filter(([key, value]) => value !== undefined && !known.includes(key));
  return unknown.map(([key]) => ({
    code: 'unknown-option',
    message: `The option ${JSON.stringify(key.slice(0, 40))} is not known, and had no effect. ${owner} takes ${optionNames[owner].join(', ')}.`,
  }));
}
