import { pageHtml } from './document.ts';
import { type EstimateReport, estimateFigures } from './figures/estimate.ts';
import { type ReplayReport, replayFigures } from './figures/replay.ts';
import { pageScript } from './generated/page-script.ts';
import type { PageData } from './page.ts';

/** One estimate as a page that needs no other file and no network. */
export function estimateReportHtml(report: EstimateReport): string {
  return pageHtml(report.title, { kind: 'estimate', figures: estimateFigures(report) } satisfies PageData, pageScript);
}

/** The replay of a dataset as a page that needs no other file and no network. */
export function replayReportHtml(report: ReplayReport): string {
  return pageHtml(report.title, { kind: 'replay', figures: replayFigures(report) } satisfies PageData, pageScript);
}
