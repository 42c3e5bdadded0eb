import type { ImageResult } from '@geom/reconstruction';
import type { SceneFigures } from '../figures/scene.ts';
import { card, element, notice } from './dom.ts';
import { type Column, sortableTable } from './table.ts';
import type { Viewer } from './viewer.ts';

export function viewerCard(viewer: Viewer, ...controls: HTMLElement[]): HTMLElement {
  return card(
    'Points and cameras',
    'Drag to turn, scroll to zoom, and drag with the right button to pan.',
    ...controls,
    viewer.element,
  );
}

function modelMenu({ clouds }: SceneFigures, viewer: Viewer): HTMLElement {
  const options = clouds.map(({ cameras }, index) =>
    element('option', '', `Model ${index}, of ${cameras.length} images`),
  );
  const menu = element('select', '', ...options);
  menu.ariaLabel = 'Model';
  menu.onchange = () => viewer.show(clouds[menu.selectedIndex]);
  return element('p', '', menu);
}

export function sceneView(figures: SceneFigures, viewer: Viewer): HTMLElement {
  const { reason, tiles, clouds, images, warnings, notes } = figures;
  const columns: Column<ImageResult>[] = [
    { heading: 'image', value: ({ name }) => name, isLong: true },
    { heading: 'model', value: ({ model }) => (clouds.length > 1 ? model : undefined) },
    { heading: 'points', value: ({ model, points }) => (model === null ? undefined : points) },
    { heading: 'mean error, px', value: ({ errorPx }) => errorPx },
    { heading: 'why it was not placed', value: (image) => image.reason, isLong: true },
  ];
  if (clouds.length > 0) viewer.show(clouds[0]);
  return element(
    'div',
    'cards',
    reason !== undefined && notice('failure', 'No model', reason),
    element(
      'dl',
      'tiles',
      ...tiles.map(([label, value]) => element('div', '', element('dt', '', label), element('dd', '', value))),
    ),
    ...warnings.map(({ code, message }) => notice('warning', code, message)),
    clouds.length > 0 && viewerCard(viewer, ...(clouds.length > 1 ? [modelMenu(figures, viewer)] : [])),
    card('Photographs', 'Click a heading to sort.', sortableTable(images, columns)),
    notes.length > 0 && notice('note', 'Notes', notes.join('\n')),
  );
}
