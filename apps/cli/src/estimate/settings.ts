/** A problem's settings, from the text that a flag or a comment has for them. */
import { toCamera } from '@geom/geometry/camera.ts';
import { limits } from '@geom/io/limits.ts';
import type { SettingInfo, SettingType } from '@geom/problems/catalogue.ts';
import { readInput, statsOf } from '../system/files.ts';

/** `toPath` places a path as it was typed: beside the file of matches, or in the working folder. */
type Loader = (text: string, name: string, toPath: (typed: string) => string) => Promise<unknown>;

/** `text` is a camera, or the path of a calibration file with perhaps `:ID` after it. */
const loadCamera: Loader = async (text, name, toPath) => {
  const [, stem = text, id] = statsOf(toPath(text)) ? [] : (/^(.{2,}):([\w.-]+)$/.exec(text) ?? []);
  const path = toPath(stem);
  const looksLikePath = /[\\/]|\.(ya?ml|xml|json|txt|csv|npy|bin)$/i.test(stem);
  if (!looksLikePath && !statsOf(path)?.isFile()) return toCamera(text, name);
  const { readCamera } = await import('@geom/io/cameras/read-camera.ts');
  return readCamera(readInput(path), { name: path, id });
};

/** A setting of any other type goes to the library as text. */
const loaders: Partial<Record<SettingType, Loader>> = {
  camera: loadCamera,
  async rpc(text, _, toPath) {
    const { readRpc } = await import('@geom/io/cameras/read-rpc.ts');
    return readRpc(readInput(toPath(text), limits.calibrationBytes), { name: toPath(text) });
  },
  async rig(text, _, toPath) {
    const { readRig } = await import('@geom/io/cameras/read-rig.ts');
    return readRig(readInput(toPath(text), limits.calibrationBytes), { name: toPath(text) });
  },
};

export const mayNameFile = ({ type }: Pick<SettingInfo, 'type'>): boolean => type in loaders;

export async function loadSetting(
  { name, type }: Pick<SettingInfo, 'name' | 'type'>,
  text: string,
  toPath: (typed: string) => string,
): Promise<unknown> {
  return loaders[type]?.(text, name, toPath) ?? text;
}
