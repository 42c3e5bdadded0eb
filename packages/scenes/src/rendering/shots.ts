import type { Vector3 } from '@geom/geometry/models.ts';
import { type Shot, shotOf } from './render.ts';

/** A walk along an arc in front of the corner, at changing heights. */
export function shotsOfTour(count: number, width: number, height: number): Shot[] {
  return Array.from({ length: count }, (_, index) => {
    const along = index / (count - 1);
    const centre: Vector3 = [-4.5 + 5.5 * along, -2.2 - 0.5 * Math.sin(7 * along), -1.2 - 2 * Math.sin(2.2 * along)];
    return shotOf(centre, [0.8 - along, -1.4 + 0.3 * Math.cos(9 * along), 4], width, height);
  });
}

/** Two views each: from two places; of the painted wall alone; and from one place. */
export function pairsOfShots(width: number, height: number): Record<'walk' | 'wall' | 'turn', [Shot, Shot]> {
  return {
    walk: [
      shotOf([-2.2, -2.5, -3], [0.3, -1.2, 4], width, height),
      shotOf([-0.9, -2.55, -3.7], [0.5, -1.65, 4], width, height),
    ],
    wall: [
      shotOf([-1.3, -2.2, 2.2], [-0.9, -2.2, 5], width, height),
      shotOf([0.1, -2.4, 2.3], [-0.5, -2.1, 5], width, height),
    ],
    turn: [
      shotOf([-1, -1.8, -2], [-1.5, -1.6, 5], width, height),
      shotOf([-1, -1.8, -2], [1.6, -1.3, 5], width, height),
    ],
  };
}
