import { GeomError } from '@geom/core/errors.ts';
import { type Camera, formatCamera, toCamera } from '@geom/geometry/camera.ts';
import { fromOpenCvCamera } from '@geom/geometry/opencv-camera.ts';
import { type Content, checkContent, decodeText, isNpy, type ReadOptions } from '../content.ts';
import { isColmapBinary, readColmapCameras } from '../datasets/colmap.ts';
import { limits } from '../limits.ts';
import { parseNpy } from '../matches/npy.ts';
import { checkByteCount, inputError } from '../refusals.ts';
import { plainName } from './document.ts';
import { cameraOfSection } from './section-camera.ts';
import { findSections } from './sections.ts';
import { isXml, readXmlMapping } from './xml.ts';
import { readYaml } from './yaml.ts';

export interface ReadCameraOptions extends ReadOptions {
  /** Which camera of a file that lists several: COLMAP's id, or a key such as `cam1` or `P2`. */
  id?: number | string;
}

/** A camera that a file lists. It is read only if it is picked, so a model that is not known blocks no other. */
interface Listed {
  name: string;
  read(): Camera | string;
}

function listColmapCameras(content: Content, name: string, wanted?: number): Listed[] {
  const cameras = [...readColmapCameras(content, name, wanted)].sort(([a], [b]) => a - b);
  if (cameras.length === 0) throw inputError(name, 'the file lists no camera.');
  return cameras.map(([id, camera]) => ({ name: String(id), read: () => camera }));
}

function bareMatrix(K: number[], name: string): Listed[] {
  if (K.length === 9) return [{ name: '', read: () => fromOpenCvCamera({ K }, 'the camera') }];
  const cure = "Give a 3×3 K alone, OpenCV's YAML or XML, or COLMAP's cameras.txt";
  throw inputError(name, `the file holds ${K.length} numbers with no names, and a camera matrix has 9. ${cure}.`);
}

/** The numbers of a file that holds nothing else, as NumPy, MATLAB or JSON print a matrix. */
function bareNumbers(text: string): number[] | undefined {
  if (text.length > 4096) return undefined;
  const words =
    text
      .replace(/^[ \t]*[#%].*/gm, '')
      .replace(/^\s*K\s*=/, '')
      .match(/[^\s,;[\]]+/g) ?? [];
  const numbers = words.map(Number);
  return numbers.length > 0 && numbers.every(Number.isFinite) ? numbers : undefined;
}

function listCameras(content: Content, name: string, id: ReadCameraOptions['id']): Listed[] {
  if (typeof content !== 'string' && isNpy(content)) {
    const { rows, columns, at } = parseNpy(content, name);
    if (rows !== 3 || columns !== 3)
      throw inputError(name, `the array is ${rows}×${columns}, and a camera matrix is 3×3.`);
    return bareMatrix(
      [0, 1, 2].flatMap((row) => [0, 1, 2].map((column) => at(row, column))),
      name,
    );
  }
  if (isColmapBinary(content)) return listColmapCameras(content, name, Number(id));
  const text = decodeText(content, name);
  const numbers = bareNumbers(text);
  if (numbers) return bareMatrix(numbers, name);
  const firstLine = /^[ \t]*([^#\s].*)/m.exec(text)?.[1].trim() ?? '';
  if (/^\d+\s+[a-z]\w+\s/i.test(firstLine)) return listColmapCameras(text, name);
  if (/^(\d+x\d+$|[a-z_]+\s+\d+\s+\d+(\s|$))/i.test(firstLine)) return [{ name: '', read: () => firstLine }];
  if (!/^[%<{/]|^---|:/.test(firstLine)) {
    throw inputError(name, "this is no calibration. Give OpenCV's YAML or XML, or COLMAP's cameras.txt.");
  }
  checkByteCount(name, text.length, limits.calibrationBytes);
  const sections = findSections(isXml(text) ? readXmlMapping(text, name) : readYaml(text, name));
  if (sections.length === 0)
    throw inputError(name, 'there is no 3×3 camera_matrix, and no intrinsics. Give the calibration of a camera.');
  return sections.map((section) => ({ name: section.name, read: () => cameraOfSection(section, name) }));
}

function areAlike(cameras: readonly Listed[]): boolean {
  const textOf = (camera: Camera | string): string => (typeof camera === 'string' ? camera : formatCamera(camera));
  try {
    const first = textOf(cameras[0].read());
    return cameras.every(({ read }) => textOf(read()) === first);
  } catch (error) {
    if (error instanceof GeomError) return false;
    throw error;
  }
}

function pickCamera(cameras: readonly Listed[], id: number | string | undefined, name: string): Listed {
  const names = cameras.slice(0, 12).map((camera) => camera.name.slice(0, 40));
  const listed = `${names.join(', ')}${cameras.length > names.length ? ', …' : ''}`;
  if (id === undefined) {
    if (cameras.length === 1 || areAlike(cameras)) return cameras[0];
    throw inputError(name, `the file lists the cameras ${listed}. Pick one by its id, as in ${name}:${names[0]}.`);
  }
  const wanted = plainName(String(id));
  const isNumber = /^\d+$/.test(wanted);
  const named = cameras.filter((camera) => plainName(camera.name) === wanted);
  // A bare number picks `cam1` or `P1` too, or a file's only camera.
  const numbered = cameras.filter(
    (camera) => isNumber && (camera.name === '' || Number(/\d{1,9}$/.exec(camera.name)?.[0]) === Number(wanted)),
  );
  const found = named.length > 0 ? named : numbered;
  if (found.length === 1) return found[0];
  throw inputError(name, `there is no camera ${id}. ${listed ? `The ids are ${listed}` : 'The file has only one'}.`);
}

/** Reads a calibration from OpenCV, ROS, Kalibr, EuRoC, KITTI or COLMAP, a bare 3×3 matrix, or a camera string. */
export function readCamera(content: Content, options?: ReadCameraOptions): Camera {
  const name = options?.name ?? 'the camera file';
  checkContent(content, name);
  const { read } = pickCamera(listCameras(content, name, options?.id), options?.id, name);
  try {
    return toCamera(read(), 'the camera');
  } catch (error) {
    throw error instanceof GeomError && error.code === 'invalid-argument' ? inputError(name, error.message) : error;
  }
}
