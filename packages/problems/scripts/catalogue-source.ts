/** The source of `generated/catalogue.ts`: the types and tables that follow from the problems' declarations. */
import type { ProblemDescription } from '@geom/runtime/definition/define-problem.ts';
import type { SettingInfo, SettingType } from '@geom/runtime/definition/settings.ts';

const SETTING_TYPES: Record<SettingType, string> = {
  camera: 'CameraInput',
  rpc: 'string | Rpc',
  rig: 'string | readonly ({ camera: CameraInput } & { [Field in keyof Pose]: ArrayLike<unknown> })[]',
  number: 'string | number',
  numbers: 'string | readonly number[]',
};

function fieldType(field: string): string {
  if (field === 'points') return '(Vector3 | null)[]';
  return /^[REFH]$/.test(field) ? 'Matrix3' : field === 't' || field === 'velocity' ? 'Vector3' : 'number';
}

/** One value for each name. Two problems that use a name must mean the same by it. */
function byName<T>(entries: [name: string, value: T][]): Record<string, T> {
  const named: Record<string, T> = {};
  for (const [name, value] of entries) {
    named[name] ??= value;
    if (JSON.stringify(named[name]) !== JSON.stringify(value)) throw new Error(`Two problems disagree on ${name}.`);
  }
  return named;
}

export function catalogueSource(problems: readonly ProblemDescription[]): string[] {
  const layouts = byName(problems.map(({ layout, columns }) => [layout, columns]));
  const settings = Object.values(
    byName(problems.flatMap((problem) => problem.settings.map((info): [string, SettingInfo] => [info.name, info]))),
  );
  const names = Object.entries(layouts).map(([layout, columns]) => [layout, columns.map(({ name }) => name)]);
  return [
    "import type { CameraInput } from '@geom/geometry/camera.ts';",
    "import type { Matrix3, Pose, Vector3 } from '@geom/geometry/models.ts';",
    "import type { Rpc } from '@geom/geometry/rpc.ts';",
    "import type { ProblemDescription } from '@geom/runtime/definition/define-problem.ts';",
    "import type { ColumnInfo } from '@geom/runtime/definition/fields.ts';",
    "import type { SettingInfo } from '@geom/runtime/definition/settings.ts';",
    '/** What is known about the scene. Each value is typed, or the string that a matches file has for it. */',
    'export interface Settings {',
    ...settings.flatMap(({ name, type, help, default: usual }) => [
      `  /** ${help}${usual === undefined ? '' : ` Default \`${usual}\`.`} */`,
      `  ${name}?: ${SETTING_TYPES[type]};`,
    ]),
    '}',
    '/**',
    ' * The model of each problem. x2ᵀ·F·x1 = 0 and x2 ~ H·x1 in pixels, once distortion is taken out. Focal lengths are in',
    ' * px. A lambda is in px⁻²: undistorted = c + (p − c) / (1 + lambda·|p − c|²).',
    ' */',
    'export interface Models {',
    ...problems.flatMap(({ id, summary, modelFields }) => [
      `  /** ${summary} */`,
      `  '${id}': { ${modelFields.map((field) => `${field}: ${fieldType(field)}`).join('; ')} };`,
    ]),
    '}',
    '/** The settings that each problem reads. */',
    'export interface SettingNames {',
    ...problems.map(
      ({ id, settings: own }) => `  '${id}': ${own.map(({ name }) => `'${name}'`).join(' | ') || 'never'};`,
    ),
    '}',
    `export type Layout = ${Object.keys(layouts)
      .map((layout) => `'${layout}'`)
      .join(' | ')};`,
    '/** The columns of a row of matches, in order. */',
    `export const layouts: Readonly<Record<Layout, readonly ColumnInfo[]>> = ${JSON.stringify(layouts)};`,
    `export const layoutColumns: Readonly<Record<Layout, readonly string[]>> = ${JSON.stringify(Object.fromEntries(names))};`,
    `export const descriptions: { readonly [Id in keyof Models]: ProblemDescription } = ${JSON.stringify(Object.fromEntries(problems.map((problem) => [problem.id, problem])))};`,
    '/** Every setting that some problem has. */',
    `export const allSettings: readonly (SettingInfo & { name: keyof Settings })[] = ${JSON.stringify(settings)};`,
  ];
}
