import { GeomError } from '@geom/core/errors.ts';
import { limits } from './limits.ts';

/** `line` counts from 1, and is left out for a fault of the file as a whole. */
export function inputError(name: string, message: string, line?: number): GeomError {
  return new GeomError('invalid-input', `${name}${line === undefined ? '' : `, line ${line}`}: ${message}`);
}

/** A piece of the user's text for a message: short, and with its control characters spelt out. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

export function checkByteCount(name: string, byteCount: number, limit: number = limits.bytes): void {
  if (byteCount <= limit) return;
  const message = `${name} is larger than the limit of ${limit / 2 ** 20} MiB. Check that it is the right file, or split it.`;
  throw new GeomError('limit-exceeded', message);
}

export function checkRowCount(name: string, rowCount: number): void {
  if (rowCount <= limits.rows) return;
  const message = `${name} has more rows than the limit of ${limits.rows}. Keep the best matches: a few thousand are plenty.`;
  throw new GeomError('limit-exceeded', message);
}
