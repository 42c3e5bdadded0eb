import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createScratch, geom, root } from './cli-runner.ts';

const scratch = createScratch();
const colmap = 'packages/io/fixtures/colmap-binary';

/** The JSON that a replay prints, less its times. */
function replay(words: readonly string[], input?: string) {
  const { status, stdout, stderr } = geom(['replay', ...words, '--json'], input);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout, (key, value) => (key.endsWith('Ms') ? undefined : value));
}

test('every problem finds the truth of its synthetic case', () => {
  const { problems } = replay(['datasets/synthetic']);
  expect(problems).toHaveLength(JSON.parse(geom(['problems', '--json']).stdout).length);
  for (const { problem, summary } of problems) {
    expect(summary.medianError, problem).toBeLessThan(1);
    expect(summary.meanRecall, problem).toBeGreaterThan(0.9);
  }
});

test.each(['colmap-text', 'colmap-binary'])(
  'the COLMAP model in %s is a dataset of its images and its pairs',
  (folder) => {
    const { problems } = replay([`packages/io/fixtures/${folder}`]);
    expect(problems.map(({ problem }: { problem: string }) => problem)).toEqual(['e5', 'e+f6', 'p3p', 'p4pf']);
    for (const { summary, cases } of problems) {
      expect(summary).toMatchObject({ cases: 3, failures: 0 });
      for (const { error, focalError = 0 } of cases) expect([error < 1, focalError < 0.01]).toEqual([true, true]);
    }
  },
);

test('threads change no result', () => {
  const words = [colmap, '--seeds', '20'];
  const { stderr } = geom(['replay', ...words, '--jobs', '3']);
  expect(stderr).toBe('');
  expect(replay([...words, '--jobs', '3'])).toEqual(replay(words));
});

test('shards merge, in any order, into the summary of the whole', () => {
  const shards = [3, 1, 2].map((index) => geom(['replay', colmap, '--shard', `${index}/3`, '--jsonl']).stdout);
  const whole = replay([colmap]);
  expect(replay(['--merge', '-'], shards.join(''))).toEqual(whole);
  expect(replay(['--merge', ...[...shards, shards[0]].map((lines, at) => scratch(`${at}.jsonl`, lines))])).toEqual(
    whole,
  );
  expect(geom(['replay', '--merge', '-'], shards[0]).stderr).toContain('8 of 12 runs are missing');
  expect(geom(['replay', '--merge', '-'], shards[0].slice(0, -9))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('line 4'),
  });
});

test('a bad case is reported and counts as a failure, and the rest run', () => {
  const dataset = JSON.parse(readFileSync(join(root, 'datasets/synthetic/dataset.json'), 'utf8'));
  const good = dataset.cases.find(({ file }: { file: string }) => file === 'e5.csv');
  copyFileSync(join(root, 'datasets/synthetic/e5.csv'), scratch('e5.csv'));
  scratch('dataset.json', JSON.stringify({ version: 1, cases: [{ ...good, file: 'absent.csv' }, good] }));

  const { status, stdout, stderr } = geom(['replay', scratch(''), '--report', scratch('replay.html')]);
  expect([status, stderr]).toEqual([0, expect.stringContaining('bad case absent.csv')]);
  expect(stdout).toMatch(/Worst cases:\ne5 +failed +absent\.csv/);
  expect(readFileSync(scratch('replay.html'), 'utf8')).toContain('absent.csv');
  const [{ summary, cases }] = replay([scratch('')]).problems;
  expect(summary).toMatchObject({ cases: 2, failures: 1, auc5: expect.closeTo(50 * (1 - cases[1].error / 5), 9) });
});

test.each([
  [['docs'], /no dataset\.json, and no COLMAP model/],
  [[colmap, '--shard', '0/2'], /I from 1 to N/],
  [[colmap, '--jobs', '0'], /--jobs must be/],
  [[colmap, '--threshold', 'x'], /^geom: --threshold must be[^\n]*\n$/],
  [[colmap, '--problem', 'h4'], /no case lists h4/],
])('refuses %j', (words, message) => {
  expect(geom(['replay', ...words])).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});
