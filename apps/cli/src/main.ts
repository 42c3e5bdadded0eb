import { tuneForShortRun } from './launch/short-run.ts';
import { run } from './run.ts';

run(process.argv.slice(2), tuneForShortRun).then((exitCode) => {
  process.exitCode = exitCode;
});
