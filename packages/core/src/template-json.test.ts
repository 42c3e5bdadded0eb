import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GeomError } from './errors.ts';
import { generateTemplate } from './generator/generate.ts';
import { createReferenceSolver } from './reference/solve.ts';
import { coefficientsOf } from './system/coefficients.ts';
import { realRing } from './system/real-ring.ts';
import type { Template } from './template.ts';
import { readTemplate, templateToJson } from './template-json.ts';

const template = generateTemplate('unknowns: x, y\nparameters: a, b\nx^2 + y^2 + x - a\nx*y + y - b');
const json = templateToJson(template);

test('reads back what it wrote, as text or as an object', () => {
  expect(readTemplate(json)).toEqual(template);
  expect(readTemplate(JSON.parse(json))).toEqual(template);
});

test('reads back a sheared template', () => {
  const sheared = generateTemplate('unknowns: x, y\nparameters: a, b\nx^2 - a\ny^2 - b');
  expect(readTemplate(templateToJson(sheared))).toEqual(sheared);
});

test.each([
  [{ format: 'other' }, /not a solver file/],
  [{ version: 2 }, /has version 2, and this library reads version 1/],
  [{ system: 'unknowns: x, y\nx +' }, /in "system", line 2, column 4/],
  [{ parameters: ['a'] }, /"parameters" does not match/],
  [{ supports: template.supports.toReversed() }, /"supports" does not match/],
  [{ hidden: 2 }, /"hidden" needs a whole number from 0 to 1/],
  [{ shear: [1, 1] }, /"shear"/],
  [{ basis: template.basis.map(() => [0, 0]) }, /repeats a monomial/],
  [{ rows: template.rows.map(() => template.rows[0]) }, /singular/],
  [{ rows: template.rows.with(0, { equation: 0, multiplier: [9, 9].with(template.hidden, 0) }) }, /leaves "basis"/],
  [{ degree: template.degree + 1 }, /"degree" does not match/],
  [{ lowestDegree: 1 }, /"lowestDegree" does not match/],
  [{ solutionCount: 3 }, /"solutionCount" does not match/],
])('names what is wrong with %j', (change, message) => {
  expect(() => readTemplate({ ...template, ...change })).toThrow(
    expect.objectContaining({ code: 'invalid-input', message: expect.stringMatching(message) }),
  );
});

function expectRefusedOrSound(input: unknown): void {
  let read: Template;
  try {
    read = readTemplate(input);
  } catch (error) {
    expect(error).toBeInstanceOf(GeomError);
    return;
  }
  expect(createReferenceSolver(read)(coefficientsOf(read, realRing, [5.3, 1.7]))).toHaveLength(read.solutionCount);
}

test('cut-off or corrupted text is refused, or still solves', () => {
  const place = fc.nat(json.length);
  const junk = fc.oneof(fc.string({ maxLength: 2 }), fc.nat(9).map(String));
  const property = fc.property(place, fc.oneof(fc.nat(1), place), junk, (at, removed, inserted) =>
    expectRefusedOrSound(json.slice(0, at) + inserted + json.slice(at + removed)),
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
}, 30_000);

test('any value in any place is refused, or still solves', () => {
  function replaced(node: unknown, path: readonly number[], value: unknown): unknown {
    if (path.length === 0 || typeof node !== 'object' || node === null) return value;
    const entries = Object.entries(node);
    const [key, child] = entries[path[0] % entries.length];
    return Object.assign(Array.isArray(node) ? [...node] : { ...node }, {
      [key]: replaced(child, path.slice(1), value),
    });
  }
  const value = fc.oneof(fc.integer({ min: -1, max: 5 }), fc.double(), fc.anything({ withBigInt: true }));
  const property = fc.property(fc.array(fc.nat(1000), { maxLength: 5 }), value, (path, junk) =>
    expectRefusedOrSound(replaced(template, path, junk)),
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
}, 30_000);
