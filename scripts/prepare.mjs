// Takes a checkout, fresh or not, to a finished build. It runs before anything is installed, so it is plain JavaScript.
import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, readFileSync, realpathSync, rmSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = realpathSync(fileURLToPath(new URL('..', import.meta.url)));

/** Its output goes to stderr, which leaves stdout to the job that follows. */
function run(command) {
  // `npm install -g git+…` runs this script with settings that would send the build tools to the global folder.
  const { npm_config_prefix: _, ...inherited } = process.env;
  const env = { ...inherited, npm_config_global: 'false', npm_config_dry_run: 'false', TURBO_TELEMETRY_DISABLED: '1' };
  const { status } = spawnSync(command, { cwd: root, env, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * In a global install from a git URL, npm links the global folder to its temporary clone, unpacks through that link,
 * and then deletes the clone. With an empty folder in the link's place, the package lands where it should.
 */
function detachGlobalInstallFromClone() {
  const { npm_config_global: isGlobal, npm_config_global_prefix: prefix } = process.env;
  if (isGlobal !== 'true' || !prefix || !basename(root).startsWith('git-clone')) return;
  const { name } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const installed = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  if (!existsSync(installed) || !lstatSync(installed).isSymbolicLink() || realpathSync(installed) !== root) return;
  unlinkSync(installed);
  mkdirSync(installed);
}

if (!existsSync(join(root, 'node_modules/turbo'))) run('npm ci --include=dev --ignore-scripts --no-audit --no-fund');
// Turbo restores a cached build over what is there, which would leave the files of an earlier one in the package.
for (const folder of ['dist', 'apps/cli/dist']) rmSync(join(root, folder), { recursive: true, force: true });
run('node node_modules/turbo/bin/turbo run build build:library --output-logs=errors-only');
detachGlobalInstallFromClone();
