import { line, plot, ruleY } from '@observablehq/plot';
import type { ReplayCase, ReplayFigures, ReplayProblem } from '../figures/replay.ts';
import { card, chart, element, formatNumber, legend } from './dom.ts';
import { type Column, sortableTable } from './table.ts';

type CaseRow = ReplayCase & Pick<ReplayProblem, 'problem' | 'unit'>;

const units = {
  deg: { symbol: '°', title: 'Pose error' },
  px: { symbol: ' px', title: 'Transfer error' },
  m: { symbol: ' m', title: 'Ground error' },
};
const curveColours = ['#0b6bcb', '#e8590c', '#2b8a3e', '#c2255c', '#6741d9', '#a66a00', '#1c2430'];
/** With the colours, these tell 21 curves apart. */
const curveStrokes = [
  { symbol: '━━', dashes: undefined },
  { symbol: '╍╍', dashes: '7 4' },
  { symbol: '┈┈', dashes: '1 4' },
];
/** The axis starts no lower: exact data would stretch it over many empty decades. */
const leastError = 1e-4;

export function replayView(problems: ReplayFigures): HTMLElement {
  const byUnit = Object.keys(units).map((unit) => problems.filter((problem) => problem.unit === unit));
  const curves = byUnit.filter((group) => group.length > 0).map(curvesCard);
  // The small charts pair up beside each other, under that of the poses.
  if (curves.length > 1) for (const view of curves.slice(-2)) view.classList.add('half');
  return element('div', 'cards', summaryCard(problems), ...curves, casesCard(problems));
}

function summaryCard(problems: ReplayFigures): HTMLElement {
  const keys = [...new Set(problems.flatMap(({ summary }) => Object.keys(summary)))];
  // The figures that rank a method come first, where a narrow screen still shows them.
  const leading = keys.filter((key) => key.startsWith('auc') || key === 'medianError');
  const columns: Column<ReplayProblem>[] = [
    { heading: 'problem', value: ({ problem }) => problem },
    ...leading.map(summaryColumn),
    { heading: 'unit', value: ({ unit }) => unit },
    ...keys.filter((key) => !leading.includes(key)).map(summaryColumn),
  ];
  const caption = 'AUC@T is the mean of max(0, 1 − error / T), in percent.';
  return card('Summary', caption, sortableTable(problems, columns));
}

function summaryColumn(key: string): Column<ReplayProblem> {
  if (!key.endsWith('FocalError')) return { heading: headingOf(key), value: ({ summary }) => summary[key] };
  return { heading: `${headingOf(key)} (%)`, value: ({ summary }) => summary[key] && 100 * summary[key] };
}

/** `auc5` gives "AUC@5", and `medianTimeMs` gives "median time ms". */
function headingOf(key: string): string {
  const words = key.replace(/(?<=[a-z])[A-Z](?![A-Z])/g, (letter) => ` ${letter.toLowerCase()}`);
  return words.replace(/^auc(?=\d)/, 'AUC@');
}

function curvesCard(problems: ReplayFigures): HTMLElement {
  const { unit } = problems[0];
  const errors = problems.flatMap(({ curve }) => curve.map(({ error }) => Math.max(error, leastError)));
  const low = 10 ** Math.floor(Math.log10(Math.min(0.1, ...errors)));
  const high = 10 ** Math.ceil(Math.log10(Math.min(100, Math.max(1, ...errors))));
  const decades = Array.from({ length: Math.round(Math.log10(high / low)) + 1 }, (_, power) => low * 10 ** power);
  const series = problems.map(({ problem, curve }, index) => {
    const steps = curve
      .filter(({ error }) => error <= high)
      .map(({ error, percent }) => [Math.max(error, low), percent]);
    return {
      label: problem,
      colour: curveColours[index % curveColours.length],
      ...curveStrokes[Math.floor(index / curveColours.length) % curveStrokes.length],
      points: [[low, 0], ...steps, [high, steps.at(-1)?.[1] ?? 0]],
    };
  });
  const draw = (width: number): Element =>
    plot({
      width,
      height: 320,
      marginTop: 28,
      marginBottom: 38,
      ariaLabel: 'Cumulative error curves',
      grid: true,
      x: { type: 'log', domain: [low, high], label: `error (${unit})`, ticks: decades, tickFormat: formatNumber },
      y: { domain: [0, 100], label: 'cases (%)' },
      marks: [
        ruleY([0]),
        series.map(({ label, colour, dashes, points }) =>
          line(points, {
            curve: 'step-after',
            stroke: colour,
            strokeWidth: 2,
            strokeDasharray: dashes,
            title: () => label,
          }),
        ),
      ],
    });
  const caption =
    'The share of cases within each error: higher and further left is better. Failed cases keep it under 100%.';
  return card(units[unit].title, caption, legend(series), chart(draw));
}

function casesCard(problems: ReplayFigures): HTMLElement {
  const rows = problems.flatMap(({ problem, unit, cases }) => cases.map((entry) => ({ ...entry, problem, unit })));
  const errorColumn: Column<CaseRow> = {
    heading: 'error',
    value: ({ success, error }) => (success ? error : Infinity),
    text: ({ success, error, unit }) =>
      success ? (Number.isFinite(error) ? formatNumber(error) + units[unit].symbol : '–') : 'failed',
  };
  const columns: Column<CaseRow>[] = [
    { heading: 'file', value: ({ file }) => file, isLong: true },
    { heading: 'problem', value: ({ problem }) => problem },
    errorColumn,
    { heading: 'focal error (%)', value: ({ focalError }) => focalError && 100 * focalError },
    { heading: 'λ error', value: ({ lambdaError }) => lambdaError },
    { heading: 'inliers', value: ({ inliers }) => inliers },
    { heading: 'time (ms)', value: ({ timeMs }) => timeMs },
    {
      heading: 'remarks',
      value: ({ warnings, message }) => [...warnings, message].filter(Boolean).join(', '),
      isLong: true,
    },
  ];
  return card(
    'Cases',
    'The worst come first. Click a heading to sort by it.',
    sortableTable(rows, columns, errorColumn),
  );
}
