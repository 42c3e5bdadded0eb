/** Blue and orange stay apart for colour-blind readers; outliers also differ in shape. */
export const colours = { inlier: '#0b6bcb', outlier: '#e8590c', ink: '#1c2430', faint: '#d5dae1', paper: '#f4f6f8' };

export const styleSheet: string = `
:root { color-scheme: light; font: 15px/1.45 system-ui, sans-serif; color: #1c2430; background: #f4f6f8; }
* { box-sizing: border-box; }
body { margin: 0; }
main { max-width: 1280px; margin: 0 auto; padding: 20px clamp(10px, 2.5vw, 24px) 40px; }
h1 { font-size: 1.4rem; margin: 0 0 14px; overflow-wrap: anywhere; }
h2 { font-size: 1rem; margin: 0; }
button, input, select { font: inherit; }
.cards { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 14px; }
.cards > * { grid-column: 1 / -1; }
@media (min-width: 860px) { .cards > .half { grid-column: span 1; } }
.card, .tiles > div { background: white; border: 1px solid #d5dae1; border-radius: 8px; padding: 12px 14px; }
.caption, small, .tiles dt { color: #55606e; font-size: 0.87rem; font-weight: normal; }
.caption { margin: 2px 0 10px; }
.tiles { display: flex; flex-wrap: wrap; gap: 8px; }
.tiles > div { flex: auto; padding: 7px 12px; }
.tiles dd { margin: 0; font-size: 1.1rem; font-weight: 600; }
.notice { margin: 0; padding: 10px 14px; border-left: 4px solid #8793a1; border-radius: 4px; background: #e7ebf0;
  overflow-wrap: anywhere; white-space: pre-line; }
.notice.warning { border-color: #d99400; background: #fff4d6; }
.notice.failure { border-color: #c92a2a; background: #ffe8e6; }
.legend { display: flex; flex-wrap: wrap; gap: 2px 16px; margin-bottom: 6px; font-size: 0.87rem; }
.chart svg { display: block; font-size: 12px; }
.viewer { display: block; width: 100%; height: min(68vh, 640px); border-radius: 6px; cursor: grab; }
.warp { display: block; margin: 0 auto; }
.blend { display: flex; white-space: nowrap; justify-content: center; gap: 10px; margin-top: 8px; color: #55606e; font-size: 0.87rem; }
.blend input { flex: 0 1 260px; min-width: 0; }
.turnable { cursor: grab; touch-action: pan-y; user-select: none; }
/* A shadow on the right edge, which a white patch covers once nothing is left to scroll to. */
.scroll { overflow-x: auto; background: linear-gradient(white, white) right / 16px 100% no-repeat local,
  linear-gradient(to left, #1c243040, #1c243000) right / 14px 100% no-repeat scroll; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
dl { margin: 0; }
.fact { display: flex; flex-wrap: wrap; gap: 2px 12px; padding: 7px 0; border-top: 1px solid #e7ebf0; }
.fact dt { flex: 0 0 min(100%, 270px); font-weight: 600; }
.fact small { display: block; }
.fact dd { margin: 0; max-width: 100%; }
.fact td { min-width: 23ch; padding: 0; text-align: right; white-space: nowrap; }
.deviation { display: inline-block; min-width: 14ch; color: #55606e; font-size: 0.87rem; text-align: left; }
@media (max-width: 1120px) { .fact dd { flex-basis: 100%; } }
@media (max-width: 720px) {
  .fact td { min-width: 0; padding: 0 10px 4px 0; font-size: 0.87rem; }
  .fact tr { vertical-align: top; }
  .deviation { display: block; min-width: 0; font-size: 0.75rem; text-align: inherit; }
}
.fact td:only-child { text-align: left; white-space: normal; }
.sortable { width: 100%; font-size: 0.87rem; }
.sortable th, .sortable td { padding: 4px 6px; border-bottom: 1px solid #e7ebf0; text-align: left; vertical-align: top; }
.sortable td { white-space: nowrap; }
.sortable td.long { min-width: 130px; white-space: normal; overflow-wrap: anywhere; }
.sortable .number { text-align: right; }
.sortable th button { all: unset; cursor: pointer; }
.sortable thead th { font-size: 0.8rem; vertical-align: bottom; }
.sortable th button:focus-visible { outline: 2px solid #0b6bcb; }
.sortable th[aria-sort=ascending] button::after { content: " ▲"; }
.sortable th[aria-sort=descending] button::after { content: " ▼"; }
.more { margin-top: 10px; }
`;
