import type { Size } from '../pixels.ts';

const STEPS_ALONG_A_SIDE = 256;

/** Points all around an image, `inset` pixels inside its edge. A lens bends the edges, so the corners would not do. */
export function outlineOf({ width, height }: Size, inset = 0): [x: number, y: number][] {
  return Array.from({ length: STEPS_ALONG_A_SIDE + 1 }, (_, step): [number, number][] => {
    const [x, y] = [width, height].map((side) => inset + ((side - 2 * inset) * step) / STEPS_ALONG_A_SIDE);
    return [
      [x, inset],
      [x, height - inset],
      [inset, y],
      [width - inset, y],
    ];
  }).flat();
}
