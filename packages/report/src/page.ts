// The script inside a report: it draws the data that stands beside it.
import type { EstimateFigures } from './figures/estimate.ts';
import type { ReplayFigures } from './figures/replay.ts';
import { estimateView } from './views/estimate.ts';
import { replayView } from './views/replay.ts';

export type PageData = { kind: 'estimate'; figures: EstimateFigures } | { kind: 'replay'; figures: ReplayFigures };

async function drawPage(): Promise<void> {
  const data: PageData = JSON.parse(document.getElementById('report-data')?.textContent ?? '');
  const view = data.kind === 'estimate' ? await estimateView(data.figures) : replayView(data.figures);
  document.querySelector('main')?.append(view);
}

void drawPage();
