export * from './linear-algebra.ts';
export * from './scalar.ts';
