export type { EstimateReport } from './figures/estimate.ts';
export type { ReplayCase, ReplayProblem, ReplayReport } from './figures/replay.ts';
export { estimateReportHtml, replayReportHtml } from './html.ts';
