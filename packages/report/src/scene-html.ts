import type { Reconstruction } from '@geom/reconstruction';
import { pageHtml } from './document.ts';
import { sceneFigures } from './figures/scene.ts';
import { sceneScript } from './generated/scene-script.ts';

/** A reconstruction as a page that needs no other file and no network. */
export function sceneReportHtml(title: string, result: Reconstruction): string {
  return pageHtml(title, sceneFigures(result), sceneScript);
}
