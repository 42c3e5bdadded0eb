/** A model is a set of named blocks of parameters. The kernel holds them one after another. */

import { GeomError } from '@geom/core/errors.ts';
import { and, type Condition, less, type Scalar, squaredNorm, type Vector } from '@geom/core/formula';
import { doubles } from '@geom/core/pooled-arrays.ts';
import type { Manifold } from './manifolds.ts';

export type Parameters = { readonly [name: string]: Manifold | undefined };

/** A model in a formula. */
export type Traced<P> = { readonly [K in keyof P]: NonNullable<P[K]> extends Manifold<infer T, infer _> ? T : never };
/** A model in plain numbers. */
export type Plain<P> = { -readonly [K in keyof P]: NonNullable<P[K]> extends Manifold<infer _, infer T> ? T : never };

export type PackedModel = Float64Array;
export type Blocks = Record<string, unknown>;

export interface Block {
  readonly name: string;
  readonly manifold: Manifold;
  /** Where it starts in a packed model, and in a step. */
  readonly at: number;
  readonly stepAt: number;
}

const sizeOf = ({ shape: [rows = 1, columns = 1] }: Manifold): number => rows * columns;

function valueAt(packed: ArrayLike<Scalar>, at: number, shape: readonly number[], axis = 0): unknown {
  if (axis === shape.length) return packed[at];
  const stride = shape[axis + 1] ?? 1;
  const entries: unknown[] = [];
  for (let i = 0; i < shape[axis]; i++) entries.push(valueAt(packed, at + i * stride, shape, axis + 1));
  return entries;
}

const tripleAt = (packed: PackedModel, at: number): number[] => [packed[at], packed[at + 1], packed[at + 2]];

/** The same for plain numbers. Arrays that are made in a place of their own can hold those unboxed. */
function numbersAt(packed: PackedModel, at: number, shape: readonly number[]): unknown {
  if (shape.length === 0) return packed[at];
  if (shape[0] === 3 && shape.length === 1) return tripleAt(packed, at);
  if (shape[0] === 3 && shape[1] === 3)
    return [tripleAt(packed, at), tripleAt(packed, at + 3), tripleAt(packed, at + 6)];
  return valueAt(packed, at, shape);
}

export class ParameterLayout {
  readonly blocks: Block[] = [];
  /** The numbers in a packed model. */
  readonly size: number = 0;
  /** The model's degrees of freedom. */
  readonly freedom: number = 0;
  private readonly ofLenses: Record<'focal' | 'distortion', Block[]> = { focal: [], distortion: [] };

  constructor(parameters: Parameters) {
    for (const [name, manifold] of Object.entries(parameters)) {
      if (!manifold) continue;
      this.blocks.push({ name, manifold, at: this.size, stepAt: this.freedom });
      if (manifold.lensTerm) this.ofLenses[manifold.lensTerm].push(this.blocks[this.blocks.length - 1]);
      this.size += sizeOf(manifold);
      this.freedom += manifold.freedom;
    }
  }

  lensBlocks(term: NonNullable<Manifold['lensTerm']>): readonly Block[] {
    return this.ofLenses[term];
  }

  unpack(packed: PackedModel): Blocks {
    const model: Blocks = {};
    for (const { name, manifold, at } of this.blocks) model[name] = numbersAt(packed, at, manifold.shape);
    return model;
  }

  /** The same in a formula. */
  traced(packed: Vector): Blocks {
    const model: Blocks = {};
    for (const { name, manifold, at } of this.blocks) model[name] = valueAt(packed, at, manifold.shape);
    return model;
  }

  flatten(model: Blocks): Scalar[] {
    return this.blocks.flatMap(({ name, manifold }) => {
      const values = [model[name] ?? []].flat(2) as Scalar[];
      if (values.length === sizeOf(manifold)) return values;
      const cause = `A model's ${name} must hold ${sizeOf(manifold)} numbers, and holds ${values.length}.`;
      throw new GeomError('invalid-argument', cause);
    });
  }

  pack(model: Blocks): PackedModel {
    const packed = doubles(this.size);
    let at = 0;
    const write = (value: unknown): void => {
      if (Array.isArray(value)) value.forEach(write);
      else packed[at++] = value as number;
    };
    for (const { name } of this.blocks) write(model[name]);
    return packed;
  }

  moved(model: Blocks, step: Vector): Blocks {
    return Object.fromEntries(
      this.blocks.map(({ name, manifold, stepAt }) => [
        name,
        manifold.move(model[name], step.slice(stepAt, stepAt + manifold.freedom)),
      ]),
    );
  }

  isValid(model: Blocks): Condition {
    return and(
      less(squaredNorm(this.flatten(model)), Infinity),
      ...this.blocks.map(({ name, manifold }) => manifold.isValid?.(model[name]) ?? true),
    );
  }

  /** The largest angle between the blocks of two models; `undefined` if no block has one. */
  degreesBetween(a: PackedModel, b: PackedModel): number | undefined {
    let largest: number | undefined;
    for (const { manifold, at } of this.blocks) {
      if (!manifold.degreesBetween) continue;
      const degrees = manifold.degreesBetween(a, b, at);
      largest = Math.max(largest ?? 0, degrees);
    }
    return largest;
  }
}
