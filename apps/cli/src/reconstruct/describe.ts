import type { Reconstruction } from '@geom/reconstruction';
import { summaryOf } from '@geom/report/figures/scene.ts';
import { formatTable } from '../text.ts';

export function describeReconstruction(result: Reconstruction, out: string): string {
  const summary = result.success
    ? formatTable([...summaryOf(result), ['written to', out]])
    : [`No model. ${result.reason}`];
  const left = new Map<string, string[]>();
  for (const { name, reason } of result.images) if (reason) left.set(reason, [...(left.get(reason) ?? []), name]);
  return [
    ...summary,
    ...result.warnings.map(({ code, message }) => `\nwarning (${code}): ${message}`),
    ...Array.from(left, ([reason, names]) => `\nnot placed: ${names.join(', ')}\n  ${reason}`),
  ].join('\n');
}

/** The result without its points, which the files hold. */
export function jsonOf({ models, ...rest }: Reconstruction): string {
  const summaries = models.map(({ images, points, errorPx, georeference }, index) => ({
    path: `sparse/${index}`,
    points: points.size,
    errorPx,
    georeference,
    images: images.map(({ name, camera, R, t }) => ({ name, camera, R, t })),
  }));
  return JSON.stringify({ ...rest, models: summaries });
}
