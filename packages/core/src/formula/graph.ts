import { masks } from './condition.ts';
import { abs, add, div, max, min, mul, neg, type Scalar, sqrt, sub, type Term } from './scalar.ts';

/** Every term that `outputs` depend on, operands first. */
export function termsOf(outputs: readonly Scalar[]): Term[] {
  const seen = new Set<Term>();
  const pending = [...outputs];
  for (let term = pending.pop(); term !== undefined; term = pending.pop()) {
    if (typeof term === 'number' || seen.has(term)) continue;
    seen.add(term);
    for (const operand of term.operands) pending.push(operand);
  }
  return [...seen].sort((a, b) => a.birth - b.birth);
}

/** The terms common to all rows that `outputs` read directly, or through terms that vary from row to row. */
export function sharedInputsOf(outputs: readonly Scalar[]): Term[] {
  const read = [...outputs, ...termsOf(outputs).flatMap((term) => (term.varies ? term.operands : []))];
  return [...new Set(read.filter((term): term is Term => typeof term !== 'number' && !term.varies))];
}

/** The same operation as `term`, on other operands. */
function rebuild({ operation }: Term, [a, b, c]: readonly Scalar[]): Scalar {
  if (operation === 'select') return masks.select(c, a, b);
  if (operation === 'neg' || operation === 'abs' || operation === 'sqrt') return { neg, abs, sqrt }[operation](a);
  return { add, sub, mul, div, min, max, ...masks }[operation as 'add'](a, b);
}

/** `outputs` with each of `from` replaced by the same entry of `to`, and constants folded again. */
export function substitute(outputs: readonly Scalar[], from: readonly Term[], to: readonly Scalar[]): Scalar[] {
  const replaced = new Map<Scalar, Scalar>(from.map((term, i) => [term, to[i]]));
  const current = (value: Scalar): Scalar => replaced.get(value) ?? value;
  for (const term of termsOf(outputs)) {
    if (replaced.has(term) || !term.operands.some((operand) => replaced.has(operand))) continue;
    replaced.set(term, rebuild(term, term.operands.map(current)));
  }
  return outputs.map(current);
}
