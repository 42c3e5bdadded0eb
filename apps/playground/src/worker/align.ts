import type { Pixels } from '@geom/features';
import { mosaicOf } from '@geom/features/images/mosaic.ts';
import { remap } from '@geom/features/images/remap.ts';
import { type Alignment, alignmentOf } from '@geom/report/figures/alignment.ts';
import { lensesOf } from '@geom/report/figures/lenses.ts';
import type { AlignJob } from '../messages.ts';
import { coloursIn } from './photograph.ts';

const VIEW_SIZE = 1200;

function pngOf({ width, height, data }: Pixels): Promise<Blob> {
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext('2d')?.putImageData(new ImageData(data as Uint8ClampedArray<ArrayBuffer>, width, height), 0, 0);
  return canvas.convertToBlob({ type: 'image/png' });
}

/** What `geom estimate` writes for `--warp` or for `--mosaic`. */
export async function align({ photos, map: { model, cameras, inlier }, kind }: AlignJob): Promise<Blob> {
  const { transfer, placements } = alignmentOf(model, lensesOf(model, cameras), inlier) as Alignment;
  const [first, second] = [await coloursIn(photos[0]), await coloursIn(photos[1])];
  if (kind === 'mosaic') return pngOf(mosaicOf([first, second], placements));
  const zoom = kind === 'view' ? Math.min(1, VIEW_SIZE / Math.max(first.width, first.height)) : 1;
  const size = { width: Math.ceil(zoom * first.width), height: Math.ceil(zoom * first.height) };
  return pngOf(remap(second, (x, y) => transfer(x / zoom, y / zoom), size));
}
