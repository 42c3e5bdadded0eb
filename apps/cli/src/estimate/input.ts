import { dirname, isAbsolute, join } from 'node:path';
import { GeomError } from '@geom/core/errors.ts';
import { isZip } from '@geom/io/content.ts';
import {
  fileSettings,
  type MatchFile,
  notingUnused,
  type ReadMatchesOptions,
  type SettingKey,
} from '@geom/io/matches/match-file.ts';
import { readUnzipped } from '@geom/io/matches/read-unzipped.ts';
import { descriptions, type Layout, type ProblemId, type SettingType } from '@geom/problems/catalogue.ts';
import type { EstimateOptions } from '@geom/ransac/options.ts';
import type { ProblemDescription } from '@geom/runtime/definition/define-problem.ts';
import { flagOf } from '../arguments/command.ts';
import { nameOf, readInput } from '../system/files.ts';
import { namingFlag } from './flags.ts';
import { loadSetting } from './settings.ts';

export interface InputRequest extends Pick<ReadMatchesOptions, 'pair' | 'image'> {
  path: string;
  problem: ProblemId | 'auto';
  /** Settings from flags, which override the file's. */
  overrides?: MatchFile['settings'];
  /** What to read in place of the file at `path`. */
  content?: Uint8Array;
  /** Whether `content` was made from photographs, so that the user has no file to edit. */
  isMade?: boolean;
}

/** A file of matches, with the cameras, RPCs or rig that it or the flags name. */
export interface Input {
  file: MatchFile;
  settings: EstimateOptions;
  notes: string[];
  /** Says in an error about a setting where that setting came from, or how to give it. */
  locate(error: unknown): unknown;
}

/** `--camera` takes the place of a file's `camera1` and `camera2` too, if those are only sizes. */
function withOverrides(own: MatchFile['settings'], overrides: MatchFile['settings']): MatchFile['settings'] {
  const { camera1, camera2, ...rest } = own;
  const areSizes = [camera1, camera2].every((camera) => camera === undefined || /^\d+\s*[x×]\s*\d+$/i.test(camera));
  return { ...(overrides.camera !== undefined && areSizes ? rest : own), ...overrides };
}

function usedSettings(suited: readonly ProblemDescription[], given: MatchFile['settings']): typeof fileSettings {
  const declared = [
    'threshold',
    'requireVerified',
    ...suited.flatMap(({ settings }) => settings.map(({ name }) => name)),
  ];
  const hasBoth = declared.includes('camera2') && given.camera1 !== undefined && given.camera2 !== undefined;
  return fileSettings.filter(({ name }) => declared.includes(name) && !(hasBoth && name === 'camera'));
}

const examples: Record<SettingType, string> = {
  camera: 'WxH',
  rpc: 'image_RPC.TXT',
  rig: 'rig.json',
  number: 'N',
  numbers: 'N N …',
};

function howToGive(key: string, type: SettingType, suited: readonly ProblemDescription[], isMade = false): string {
  const isCalibrated =
    type === 'camera' && suited.every(({ cameras }) => cameras[key.endsWith('2') ? 1 : 0] === 'calibrated');
  const example = isCalibrated ? 'PINHOLE W H fx fy cx cy' : examples[type];
  const flag = `--${flagOf(key)} ${example.includes(' ') ? `"${example}"` : example}`;
  if (isMade) return `Add ${flag}, or leave out --problem.`;
  return `Add ${flag}, or the line "# ${flagOf(key)}: ${example}" at the top of the file.`;
}

/** Two matches do not show which way round a plane is, so a map that they fix cannot mirror it. */
function cannotMirror({ modelFields, sampleSize }: ProblemDescription): boolean {
  return modelFields.includes('H') && sampleSize <= 2;
}

async function readFile({ path, problem, pair, image, content }: InputRequest): Promise<MatchFile> {
  const layout = problem === 'auto' ? problem : (descriptions[problem].layout as Layout);
  const bytes = content ?? readInput(path);
  const yUp = problem !== 'auto' && cannotMirror(descriptions[problem]);
  if (!isZip(bytes)) return readUnzipped(bytes, { layout, pair, image, yUp }, nameOf(path));
  const { readNpz } = await import('@geom/io/matches/npz.ts');
  return notingUnused(readNpz(bytes, layout, nameOf(path)), { pair, image });
}

export async function loadInput(request: InputRequest): Promise<Input> {
  const { path, problem, overrides = {} } = request;
  const name = nameOf(path);
  const file = await readFile(request);
  const given = withOverrides(file.settings, overrides);
  const suited = Object.values(descriptions).filter(({ id, layout }) =>
    problem === 'auto' ? layout === file.layout : id === problem,
  );
  const used = usedSettings(suited, given);

  const locateAt = (key: string | undefined, error: unknown): unknown => {
    if (!(error instanceof GeomError)) return error;
    const setting = used.find((entry) => entry.name === key);
    if (setting && (error.code === 'missing-camera' || given[setting.name] === undefined)) {
      return new GeomError(
        error.code,
        `${name}: ${error.message}\n${howToGive(setting.name, setting.type, suited, request.isMade)}`,
      );
    }
    if (key !== undefined && key in overrides) return namingFlag(error, key);
    const line = file.settingLines[key as SettingKey];
    return new GeomError(error.code, `${name}${line === undefined ? '' : `, line ${line}`}: ${error.message}`);
  };

  const settings: Record<string, unknown> = {};
  for (const setting of used) {
    const text = given[setting.name];
    if (text === undefined) continue;
    const toPath = (typed: string): string =>
      setting.name in overrides || isAbsolute(typed) ? typed : join(dirname(path), typed);
    try {
      settings[setting.name] = await loadSetting(setting, text, toPath);
    } catch (error) {
      throw locateAt(setting.name, error);
    }
  }

  const usedKeys: string[] = used.map((setting) => setting.name);
  const unusedNote = (key: string): string =>
    key === 'camera' && usedKeys.includes('camera1')
      ? '--camera is not used, since camera1 and camera2 are both set. Override them with --camera1 and --camera2.'
      : `--${flagOf(key)} is not used: ${problem} takes ${usedKeys.map((usedKey) => `--${flagOf(usedKey)}`).join(', ')}.`;
  const unused = Object.keys(overrides).filter((key) => !usedKeys.includes(key));
  // A file may hold settings for several problems. Those that no problem of its columns takes are a sign of a misreading.
  const alike = Object.values(descriptions).filter(({ layout }) => layout === file.layout);
  const idle = Object.keys(file.settings).filter(
    (key) => !usedSettings(alike, {}).some((setting) => setting.name === key),
  );
  const idleNotes = idle.map(
    (key) => `${key} is not used by any problem with the columns ${suited[0].columns.map((column) => column.name)}.`,
  );
  return {
    file,
    settings,
    notes: [...[...file.notes, ...idleNotes].map((note) => `${name}: ${note}`), ...unused.map(unusedNote)],
    locate: (error) => locateAt((error as GeomError).option, error),
  };
}
