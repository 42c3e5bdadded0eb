/** Images blended on one canvas. */
import { GeomError } from '@geom/core/errors.ts';
import type { Placement } from '@geom/geometry/pixel-map.ts';
import { featureLimits } from '../limits.ts';
import { blankPixels, is16Bit, type Pixels, type Size, whiteOf } from '../pixels.ts';
import { outlineOf } from './outline.ts';
import { MappedImage } from './remap.ts';

/** A canvas with more than this many times the images' pixels would be mostly a smear. */
const MOST_GROWTH = 10;
/** An edge that reaches this little into another column or row of pixels does not add it to the canvas. */
const SLACK_PX = 0.25;

/** A part of the plane on which the images are placed. Its corner is a whole pixel, so a plain copy stays sharp. */
interface Canvas extends Size {
  left: number;
  top: number;
}

function refusal(cause: string): GeomError {
  return new GeomError('limit-exceeded', `${cause} The views differ too much for one flat image.`);
}

function canvasFor(images: readonly Size[], placements: readonly Placement[]): Canvas {
  const outline = images.flatMap((image, index) =>
    outlineOf(image).map(([x, y]) => {
      const place = placements[index].toPlane(x, y);
      if (place) return place;
      throw refusal(`a part of image ${index + 1} lies past the horizon of image 1's plane, so no canvas holds it.`);
    }),
  );
  const [[left, width], [top, height]] = [0, 1].map((axis) => {
    const places = outline.map((place) => place[axis]);
    const start = Math.floor(Math.min(...places) + SLACK_PX);
    return [start, Math.ceil(Math.max(...places) - SLACK_PX) - start];
  });
  const given = images.reduce((sum, image) => sum + image.width * image.height, 0);
  const { megapixels, side } = featureLimits;
  if (width * height <= Math.min(MOST_GROWTH * given, megapixels * 1e6) && Math.max(width, height) <= side) {
    return { left, top, width, height };
  }
  const limit = `${MOST_GROWTH} times the pixels of the images, and at most ${megapixels} megapixels`;
  throw refusal(`its canvas would have ${width}×${height} pixels, and the limit is ${limit}.`);
}

/** Falls to zero at the image's edge, so that no seam shows. The square narrows the band in which both images show. */
function featherAt(u: number, v: number, { width, height }: Size): number {
  const across = Math.min(u + 0.5, width + 0.5 - u) / width;
  const down = Math.min(v + 0.5, height + 0.5 - v) / height;
  return (across * down) ** 2;
}

/** In RGBA, transparent where there is no image. It throws `limit-exceeded` where the canvas would be huge. */
export function mosaicOf(images: readonly Pixels[], placements: readonly Placement[]): Pixels {
  const { left, top, width, height } = canvasFor(images, placements);
  const out = blankPixels({ width, height }, 4, images.some(is16Bit));
  const [{ data }, white] = [out, whiteOf(out)];
  const layers = images.map(
    (image, index) => new MappedImage(image, (x, y) => placements[index].toImage(x + left, y + top), width),
  );
  const sums = new Float64Array(3);
  for (let y = 0; y < height; y++) {
    for (const layer of layers) layer.nextRow();
    for (let x = 0, at = 4 * y * width; x < width; x++, at += 4) {
      let total = 0;
      let opacity = 0;
      sums[0] = sums[1] = sums[2] = 0;
      for (let index = 0; index < layers.length; index++) {
        const layer = layers[index];
        const coverage = layer.read(x);
        if (coverage === 0) continue;
        const { colour } = layer.sampler;
        const weight = colour[3] * featherAt(layer.places[2 * x], layer.places[2 * x + 1], images[index]);
        for (let channel = 0; channel < 3; channel++) sums[channel] += weight * colour[channel];
        total += weight;
        opacity = Math.max(opacity, coverage * colour[3]);
      }
      if (total === 0) continue;
      for (let channel = 0; channel < 3; channel++) data[at + channel] = Math.round((white * sums[channel]) / total);
      data[at + 3] = Math.round(white * opacity);
    }
  }
  return out;
}
