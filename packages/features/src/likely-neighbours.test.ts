import { render } from '@geom/scenes/rendering/render.ts';
import { pairsOfShots } from '@geom/scenes/rendering/shots.ts';
import { expect, test } from 'vitest';
import { detectFeatures } from './detect.ts';
import { findLikelyNeighbours } from './likely-neighbours.ts';
import { mutualMatches } from './match.ts';
import { findNeighbours } from './neighbours.ts';

test('the likely neighbours give nearly the matches of the exact ones', () => {
  const [a, b] = pairsOfShots(720, 480).walk.map((shot) => detectFeatures(render(shot, 1)));
  const [exact, likely] = [findNeighbours, findLikelyNeighbours].map((find) => find(a.descriptors, b.descriptors));
  expect(likely[0].least).not.toEqual(exact[0].least);
  const [wanted, found] = [exact, likely].map((neighbours) =>
    mutualMatches(a, b, neighbours, 0.85).map(({ index1, index2 }) => `${index1} ${index2}`),
  );
  const shared = found.filter((match) => wanted.includes(match)).length;
  expect(shared / wanted.length).toBeGreaterThan(0.92);
  expect(shared / found.length).toBeGreaterThan(0.92);
});
