/** The parts of the page that show how the work goes. */
import { card, drawCharts, element, notice } from '@geom/report/views/dom.ts';
import { download } from './files.ts';
import type { Estimate } from './messages.ts';

export function find<Found extends HTMLElement>(selector: string): Found {
  return document.querySelector(selector) as Found;
}

/** A file for each of the buttons that offer one, by their ids. */
export type Downloads = Record<string, (() => File | Promise<File>) | undefined>;

async function save(fileOf: () => File | Promise<File>): Promise<void> {
  try {
    download(await fileOf());
  } catch (error) {
    find('#answer .unsaved')?.remove();
    const refusal = notice('failure', 'The file is not made', (error as Error).message);
    refusal.classList.add('unsaved');
    find('#answer').append(refusal);
  }
}

function offer(downloads: Downloads): void {
  for (const button of Array.from(document.querySelectorAll<HTMLButtonElement>('.downloads button'))) {
    const fileOf = downloads[button.id];
    button.disabled = !fileOf;
    button.onclick = fileOf ? () => save(fileOf) : null;
  }
}

/** Without a `text`, what is shown stays as it is: the next estimate is about to follow. */
export function showBusy(text?: string, share?: number): void {
  offer({});
  find('main').ariaBusy = 'true';
  if (text === undefined) return;
  find('main').classList.add('waiting');
  find('#status').textContent = text;
  const bar = find<HTMLProgressElement>('progress');
  if (share === undefined) bar.removeAttribute('value');
  else bar.value = share;
}

export function showIdle(): void {
  find('main').ariaBusy = 'false';
  find('main').classList.remove('waiting');
  find('#status').textContent = '';
}

export function showNotice(...parts: Parameters<typeof notice>): void {
  offer({});
  find('#answer').replaceChildren(notice(...parts));
  find('#result').replaceChildren();
}

/** Shows the parts of a reconstruction in place of those of a pair. */
export function showScene(parts: HTMLElement[], zip?: File): void {
  find('main').classList.add('folder');
  for (const id of ['#answer', '#result']) find(id).replaceChildren();
  find('#scene').replaceChildren(...parts);
  offer({ 'download-model': zip && (() => zip) });
}

export function hideScene(): void {
  find('main').classList.remove('folder');
  find('#scene').replaceChildren();
}

/** Beside photographs go the words, the notices and the picture of the scene; the rest of `view` goes below. */
export function showEstimate(estimate: Estimate, view: HTMLElement, downloads: Downloads): void {
  const [headline, ...details] = estimate.words;
  const words = headline ? [element('p', 'words card', element('strong', '', headline), details.join(' '))] : [];
  const first = view.querySelectorAll(find('#photos').hidden ? '.notice' : '.notice, .scene');
  find('#answer').replaceChildren(...words, ...Array.from(first));
  if (!find('#photos').hidden) view.querySelector('.half')?.classList.remove('half');
  const losers = estimate.considered.map(({ problem, reason }) =>
    element('li', '', element('b', '', `${problem}: `), reason),
  );
  if (losers.length > 0)
    view.append(card('Also considered', 'Why each other problem lost.', element('ul', '', ...losers)));
  find('#result').replaceChildren(view);
  drawCharts(find('main'));
  offer(downloads);
}

/** Adds image 2, aligned to image 1, at the head of the result. */
export function showAligned(png: Blob): void {
  const image = Object.assign(element('img', 'aligned'), { alt: 'Image 2 aligned to image 1' });
  image.onload = () => URL.revokeObjectURL(image.src);
  image.src = URL.createObjectURL(png);
  find('#result .tiles').after(card('Aligned image', 'Image 2, as it appears in the frame of image 1.', image));
}
