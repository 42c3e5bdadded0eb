import { expect, it } from 'vitest';
import { replayReportHtml } from './html.ts';

it("keeps a user's text out of the markup, and gives it to the page unchanged", () => {
  const text = '</title></script><!--<b id="x">&amp;$&.csv';
  const cases = [
    { file: text, error: 0.5, timeMs: 1, success: true, warnings: [] },
    { file: 'b.csv', error: 180, timeMs: 1, success: false, warnings: [] },
  ];
  const html = replayReportHtml({ title: text, problems: [{ problem: 'e5', unit: 'deg', summary: {}, cases }] });
  expect(html).not.toContain('<b id');
  const { figures } = JSON.parse(/id="report-data">(.*?)<\/script>/.exec(html)?.[1] ?? '');
  expect(figures[0].cases[0].file).toBe(text);
  expect(figures[0].curve).toEqual([{ error: 0.5, percent: 50 }]);
});
