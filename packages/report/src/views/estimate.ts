import type { EstimateFigures } from '../figures/estimate.ts';
import type { Fact } from '../figures/facts.ts';
import type { Frame } from '../figures/frames.ts';
import { card, element, formatNumber, notice } from './dom.ts';
import { histogramCard } from './histogram.ts';
import { epipolarCard, matchesCard, reprojectionCard } from './matches.ts';
import { spaceCard } from './space.ts';

/** Everything about one estimate. It waits only for photographs, to learn their sizes. */
export async function estimateView(given: EstimateFigures): Promise<HTMLElement> {
  const frames = await Promise.all(given.frames.map(fitToPhoto));
  const figures = { ...given, frames };
  const { failure, warnings, notes, histogram, space, facts } = figures;
  const unreadable = frames.flatMap(({ photo }, image) => (!photo && given.frames[image].photo ? [image + 1] : []));

  const histogramView = histogram && histogramCard(histogram);
  const spaceView = space && spaceCard(space);
  if (histogramView && spaceView) for (const view of [histogramView, spaceView]) view.classList.add('half');
  return element(
    'div',
    'cards',
    failure && notice('failure', 'No model', failure),
    tiles(figures),
    ...warnings.map(({ code, message }) => notice('warning', code, message)),
    ...notes.map((text) => notice('note', 'Note', text)),
    ...unreadable.map((image) => notice('note', 'Note', `This browser cannot show the photograph of image ${image}.`)),
    matchesCard(figures),
    histogramView,
    spaceView,
    facts.length > 0 && card('Model', '± is one standard deviation.', element('dl', '', ...facts.map(factRow))),
    epipolarCard(figures),
    reprojectionCard(figures),
  );
}

/** Where no camera gave the image's size, the photograph does. One that does not decode is dropped. */
async function fitToPhoto(frame: Frame): Promise<Frame> {
  if (!frame.photo) return frame;
  const image = new Image();
  image.src = frame.photo;
  try {
    await image.decode();
  } catch {
    return { ...frame, photo: undefined };
  }
  return frame.isImage ? frame : { ...frame, left: 0, top: 0, width: image.naturalWidth, height: image.naturalHeight };
}

function tiles({ problem, stats, inlierCount, facts }: EstimateFigures): HTMLElement {
  const focals = facts.filter(({ label }) => label.startsWith('Focal'));
  const entries = {
    Problem: problem,
    ...Object.fromEntries(
      focals.map(({ label, values }) => [`${label.replace(' length', '').trim()} (px)`, values[0][0]]),
    ),
    Inliers: `${formatNumber(inlierCount)} of ${formatNumber(stats.matches)}`,
    'Median error': stats.medianErrorPx === null ? '–' : `${formatNumber(stats.medianErrorPx)} px`,
    Samples: formatNumber(stats.iterations),
    Time: `${formatNumber(stats.timeMs)} ms`,
    Kernel: stats.kernel,
  };
  const tile = ([name, value]: string[]): HTMLElement =>
    element('div', '', element('dt', '', name), element('dd', '', value));
  return element('dl', 'tiles', ...Object.entries(entries).map(tile));
}

function factCell(text: string): HTMLElement {
  const [value, deviation] = text.split(' ± ');
  return element('td', '', value, element('span', 'deviation', deviation && `\u00a0± ${deviation}`));
}

function factRow({ label, note, values }: Fact): HTMLElement {
  const rows = values.map((row) => element('tr', '', ...row.map(factCell)));
  const name = element('dt', '', label, element('small', '', note));
  return element('div', 'fact', name, element('dd', 'scroll', element('table', '', ...rows)));
}
