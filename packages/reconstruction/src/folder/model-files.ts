import { GeomError } from '@geom/core/errors.ts';
import type { ColmapModel } from '@geom/io';
import { formatColmapModel } from '@geom/io/datasets/format-colmap.ts';
import { formatTransforms } from '@geom/io/datasets/format-transforms.ts';
import { formatPly } from '@geom/io/ply.ts';

/** The files of these models by their paths, and a note for one that cannot be made. The first model is the main one. */
export function modelFiles(models: readonly ColmapModel[]): { files: Map<string, Uint8Array>; notes: string[] } {
  const files = new Map<string, Uint8Array>();
  for (const [index, model] of models.entries())
    for (const [name, bytes] of Object.entries(formatColmapModel(model)))
      files.set(`sparse/${index}/${name}.bin`, bytes);
  const [main] = models;
  const colours = main.colours && Array.from(main.points.keys(), (id) => main.colours?.get(id) ?? [128, 128, 128]);
  files.set('points.ply', new TextEncoder().encode(formatPly([...main.points.values()], colours)));
  try {
    files.set('transforms.json', new TextEncoder().encode(formatTransforms(main, { plyPath: 'points.ply' })));
    return { files, notes: [] };
  } catch (error) {
    if (!(error instanceof GeomError)) throw error;
    return { files, notes: [`transforms.json is not written: the ${error.message}`] };
  }
}
