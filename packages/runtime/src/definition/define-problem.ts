import { invalidArgument } from '../arguments.ts';
import { type CameraNeed, cameraSettingsOf } from '../normalisation/images.ts';
import { checkDefinition } from './check-definition.ts';
import { withCheckedReport } from './checked-report.ts';
import type { ColumnInfo, Fields } from './fields.ts';
import type { Parameters, Plain } from './parameters.ts';
import type { PerRowDefinition, ProblemDefinition } from './problem.ts';
import { columnsOf } from './row-layout.ts';
import type { SettingInfo, Settings } from './settings.ts';

/** What a user needs to know to choose a problem and to feed it. */
export interface ProblemDescription {
  readonly id: string;
  /** What it estimates, in a few words. */
  readonly summary: string;
  /** What must be known, in a few words. */
  readonly known: string;
  /** The name of its set of columns. */
  readonly layout: string;
  /** The columns of a row of matches, in order. */
  readonly columns: readonly ColumnInfo[];
  /** One entry for each image. */
  readonly cameras: readonly CameraNeed[];
  /** Whether both images must come from one camera, of unknown focal length. */
  readonly sharesCamera?: boolean;
  readonly settings: readonly SettingInfo[];
  /** The rows of a minimal sample. */
  readonly sampleSize: number;
  readonly modelFields: readonly string[];
}

declare const types: unique symbol;

/** What `defineProblem` returns, for `estimateWith` and `solveMinimalWith`. */
export interface DefinedProblem<Model = object, SettingName = string> extends ProblemDescription {
  /** Carries the two types, and holds nothing. */
  readonly [types]?: { readonly model: Model; readonly settingName: SettingName };
}

/** Gives the WebAssembly module that the build made of a problem's formulas, or `undefined` where it is out of reach. */
export type BuiltKernel = () => Uint8Array<ArrayBuffer> | undefined;

export interface Internals {
  readonly definition: ProblemDefinition | PerRowDefinition;
  readonly kernel?: BuiltKernel;
}

/** A registered symbol, so that a problem made through `require` can be estimated through `import`. */
const INTERNALS = Symbol.for('geom-solvers problem');

export const isPerRow = (definition: Internals['definition']): definition is PerRowDefinition => 'perRow' in definition;

export function internalsOf(problem: ProblemDescription): Internals {
  const internals = (problem as { [INTERNALS]?: Internals } | undefined)?.[INTERNALS];
  if (internals) return internals;
  throw invalidArgument('problem', "one exported by 'geom-solvers/problems', or made by defineProblem", problem);
}

export function withKernel<P extends ProblemDescription>(problem: ProblemDescription, kernel: BuiltKernel): P {
  return { ...problem, [INTERNALS]: { ...internalsOf(problem), kernel } } as unknown as P;
}

function described(
  definition: Internals['definition'],
  sampleSize: number,
  modelFields: readonly string[],
): DefinedProblem {
  const { id, summary = id, known = '', layout = id, fields, cameras = [], settings = {} } = definition;
  const own = Object.entries(settings).map(([name, { parse: _, constant: __, ...info }]) => ({ name, ...info }));
  const description: ProblemDescription = {
    id,
    summary,
    known,
    layout,
    columns: columnsOf(fields),
    cameras,
    ...(cameras.length === 2 && !isPerRow(definition) && 'focal' in definition.parameters && { sharesCamera: true }),
    settings: [...cameraSettingsOf(cameras), ...own],
    sampleSize: definition.sampleSize ?? sampleSize,
    modelFields: definition.modelFields ?? modelFields,
  };
  return Object.assign(description, { [INTERNALS]: { definition } });
}

/** A problem from its fields, parameters, residuals and minimal solver. It is compiled to WebAssembly on first use. */
export function defineProblem<
  F extends Fields,
  P extends Parameters,
  S extends Settings = Record<never, never>,
  Reported = Plain<P>,
>(definition: ProblemDefinition<F, P, S, Reported>): DefinedProblem<Reported, keyof S> {
  const general = definition as unknown as ProblemDefinition;
  checkDefinition(general);
  return described(
    withCheckedReport(general),
    general.solvers[0].sampleSize,
    Object.keys(general.parameters),
  ) as DefinedProblem<Reported, keyof S>;
}

export function definePerRowProblem(definition: PerRowDefinition): DefinedProblem {
  return described(definition, 1, ['points']);
}
