import { expect, test } from 'vitest';
import { withDeviation } from './text.ts';

test.each([
  [2761.32, 4.2, '2761 ± 4'],
  [2761.32, 1.24, '2761.3 ± 1.2'],
  [5000010.44621, 0.0004, '5000010.4462 ± 0.0004'],
  [-6.8774e-8, 5e-10, '(-6.88 ± 0.05)e-8'],
  [2761.32, undefined, '2761.32'],
])('%d with the deviation %d reads %s', (value, deviation, text) => expect(withDeviation(value, deviation)).toBe(text));
