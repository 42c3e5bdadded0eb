import { GeomError } from '@geom/core/errors.ts';
import { type Condition, inputs, max, type Scalar, scaled, squaredNorm, type Vector } from '@geom/core/formula';
import { type Blocks, type PackedModel, ParameterLayout } from '../definition/parameters.ts';
import type { ModelDefinition } from '../definition/problem.ts';
import { type Row, type RowLayout, WEIGHT } from '../definition/row-layout.ts';
import type { Settings } from '../definition/settings.ts';
import { type Constants, constantCount, readConstants } from './constants.ts';
import type { RowTable } from './row-table.ts';

const MOST_RESTART_ROWS = 64;

export interface Measured {
  readonly residuals: Vector;
  readonly squaredError: Scalar;
  readonly behindError?: Scalar;
  readonly isVisible: Condition;
  readonly priors: Vector;
}

/** The squared error, or what failing the cheirality test costs if that is more. */
export const fullError = ({ squaredError, behindError }: Measured): Scalar =>
  behindError ? max(squaredError, behindError) : squaredError;

/** The model that a formula's first argument holds. */
export const tracedModel = ({ parameters }: LaidOutModel): Blocks =>
  parameters.traced(inputs('first', parameters.size));

/** A model's definition, with the layouts of its parameters, rows and constants. */
export class LaidOutModel {
  readonly definition: ModelDefinition;
  readonly parameters: ParameterLayout;
  readonly rows: RowLayout;
  readonly settings: Settings;
  /** How many residuals a row has. */
  readonly dimensions: number;
  /** How many of them carry the noise that is measured. */
  readonly noisyDimensions: number;
  /** How many priors a row has. */
  readonly rowPriors: number;
  readonly hasCheirality: boolean;
  private readonly isInPixels: boolean;

  constructor(definition: ModelDefinition, rows: RowLayout, settings: Settings) {
    this.definition = definition;
    this.parameters = new ParameterLayout(definition.parameters);
    this.rows = rows;
    this.settings = settings;
    this.isInPixels = rows.fields.some(({ field }) => field.role === 'pixel');
    // Formula arithmetic also runs on plain numbers.
    const ones = (count: number): number[] => new Array(count).fill(1);
    const constants = readConstants(settings, ones(constantCount(settings)));
    const { residuals, priors, behindError } = this.measure(
      this.parameters.traced(ones(this.parameters.size)),
      ones(rows.width),
      constants,
    );
    this.dimensions = residuals.length;
    this.hasCheirality = behindError !== undefined;
    this.rowPriors = priors.length;
    this.noisyDimensions = definition.noisyResiduals ?? this.dimensions;
  }

  /** The definition's `restart`, if it has one, from the first rows of the table that have any weight. */
  restartOf(model: PackedModel, table: RowTable): PackedModel | undefined {
    const { definition, parameters } = this;
    if (!definition.restart) return undefined;
    const rows: Row[] = [];
    for (let row = 0; row < table.count && rows.length < MOST_RESTART_ROWS; row++) {
      if (table.cellAt(row, WEIGHT) > 0) rows.push(table.read(row, this.rows));
    }
    return parameters.pack(definition.restart(parameters.unpack(model) as never, rows));
  }

  measure(model: Blocks, cells: Vector, { known, residualScale }: Constants): Measured {
    const measured = this.definition.measure(model as never, this.rows.read(cells), known);
    if (!Array.isArray(measured?.residuals) || measured.residuals.length === 0) {
      throw new GeomError('invalid-argument', 'measure must return { residuals }, with one residual or more.');
    }
    const { isVisible = true, behindError, priors = [] } = measured;
    const residuals = this.isInPixels ? measured.residuals : scaled(measured.residuals, residualScale);
    const squaredError = (this.isInPixels ? measured.squaredError : undefined) ?? squaredNorm(residuals);
    return { residuals, squaredError, behindError, isVisible, priors };
  }
}
