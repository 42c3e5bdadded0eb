import { expect, test } from 'vitest';
import { pinholeTerms } from '../lenses/lens.ts';
import { holdIdleTerms } from './refine.ts';

test.each([
  ['is dropped where the views add little to its prior, though it lies four deviations from 1', 0.009, 1],
  ['is kept where the views fix it', 0.002, 0.96],
])('a pixel aspect of 0.96 %s', (_, deviation, expected) => {
  const prior = pinholeTerms(3000, 1600, 1200);
  const lens = { width: 3200, height: 2400, terms: { ...prior, aspect: 0.96 }, prior, deviations: { aspect: 0.01 } };
  holdIdleTerms(lens, { aspect: deviation });
  expect(lens.terms.aspect).toBe(expected);
});
