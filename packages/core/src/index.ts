export { GeomError, type GeomErrorCode } from './errors.ts';
export { generateTemplate } from './generator/generate.ts';
export type { KernelName } from './kernel/machine.ts';
export type { ComplexSolution } from './reference/solve.ts';
export { solveSystem } from './solve/solve-system.ts';
export { loadSolver, type Solver } from './solver.ts';
export type { Template } from './template.ts';
export { templateToJson } from './template-json.ts';
