import { render } from '@geom/scenes/rendering/render.ts';
import { pairsOfShots } from '@geom/scenes/rendering/shots.ts';
import { expect, test } from 'vitest';
import { detectFeatures } from './detect.ts';
import { findLikelyNeighbours, invertedFileOf, vocabulariesOf } from './likely-neighbours.ts';
import { mutualMatches } from './match.ts';
import { findNeighbours } from './neighbours.ts';

function indexed(images) {
  const vocabularies = vocabulariesOf(images);
  return images.map((descriptors) => ({ descriptors, index: invertedFileOf(descriptors, vocabularies) }));
}

test.each([[[0, 0]], [[0, 3]], [[1, 0, 300]]])(
  'an index lists each of %j descriptors once in each vocabulary',
  (counts) => {
    const images = counts.map((count) => Uint8Array.from({ length: 128 * count }, (_, i) => (i * i) % 251));
    for (const [i, { index }] of indexed(images).entries())
      expect([...index.members.toSorted()]).toEqual(Array.from({ length: 4 * counts[i] }, (_, at) => at >> 2));
  },
);

test('the likely neighbours give nearly the matches of the exact ones', () => {
  const [a, b] = pairsOfShots(720, 480).walk.map((shot) => detectFeatures(render(shot, 1)));
  const exact = findNeighbours(a.descriptors, b.descriptors);
  const likely = findLikelyNeighbours(...indexed([a.descriptors, b.descriptors]));
  expect(likely[0].least).not.toEqual(exact[0].least);
  const [wanted, found] = [exact, likely].map((neighbours) =>
    mutualMatches(a, b, neighbours, 0.85).map(({ index1, index2 }) => `${index1} ${index2}`),
  );
  const shared = found.filter((match) => wanted.includes(match)).length;
  expect(shared / wanted.length).toBeGreaterThan(0.92);
  expect(shared / found.length).toBeGreaterThan(0.92);
});
