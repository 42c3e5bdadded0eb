import { type EstimateReport, estimateFigures } from './figures/estimate.ts';
import { type ReplayReport, replayFigures } from './figures/replay.ts';
import { pageScript } from './generated/page-script.ts';
import type { PageData } from './page.ts';
import { styleSheet } from './views/style.ts';

/** One estimate as a page that needs no other file and no network. */
export function estimateReportHtml(report: EstimateReport): string {
  return pageHtml(report.title, { kind: 'estimate', figures: estimateFigures(report) });
}

/** The replay of a dataset as a page that needs no other file and no network. */
export function replayReportHtml(report: ReplayReport): string {
  return pageHtml(report.title, { kind: 'replay', figures: replayFigures(report) });
}

/** Data for a page's script. With no "<" left in it, the JSON cannot end its element. */
export function jsonElement(id: string, json: string): string {
  return `<script type="application/json" id="${id}">${json.replaceAll('<', '\\u003c')}</script>`;
}

function pageHtml(title: string, data: PageData): string {
  const titleText = title.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  // Seven digits place a point to a hundredth of a pixel.
  const json = JSON.stringify(data, (_, value) =>
    typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(7)) : value,
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>${titleText}</title>
<style>${styleSheet}</style>
</head>
<body>
<main><h1>${titleText}</h1><noscript>This report draws itself with JavaScript.</noscript></main>
${jsonElement('report-data', json)}
<script>${pageScript}</script>
</body>
</html>
`;
}
