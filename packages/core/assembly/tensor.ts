import { splatAt } from './lanes';
import { Plan } from './plan';

export function fillTensor(plan: Plan, coefficients: usize): void {
  const tensor = plan.tensor;
  const zero = f64x2.splat(0);
  for (let at = tensor, end = tensor + plan.size * plan.rowBytes; at < end; at += 16) v128.store(at, zero);
  for (let entry = plan.entries, end = entry + 8 * plan.entryCount; entry < end; entry += 8) {
    store<f64>(tensor + load<u32>(entry), load<f64>(coefficients + load<u32>(entry, 4)));
  }
}

/**
 * Triangularises the columns that are free of x, once, with row pivoting. det M(x) is then a constant times the
 * determinant of the block below and to the right of them. Zeros, of which M has many, are skipped.
 */
export function eliminateConstantColumns(plan: Plan): void {
  const rowBytes: usize = plan.rowBytes;
  const end = plan.tensor + plan.size * rowBytes;
  let top = plan.tensor;
  for (let column: usize = 0; column < usize(8 * plan.constantColumns); column += 8, top += rowBytes) {
    let pivotRow = top;
    let largest = abs(load<f64>(top + column));
    for (let row = top + rowBytes; row < end; row += rowBytes) {
      const size = abs(load<f64>(row + column));
      pivotRow = select(row, pivotRow, size > largest);
      largest = f64x2.extract_lane(f64x2.pmax(f64x2.splat(largest), f64x2.splat(size)), 0);
    }
    const start = column & ~15;
    for (let at = start; at < rowBytes; at += 16) {
      const held = v128.load(top + at);
      v128.store(top + at, v128.load(pivotRow + at));
      v128.store(pivotRow + at, held);
    }
    const inverse = f64x2.div(f64x2.splat(1), splatAt(top + column));
    for (let row = top + rowBytes; row < end; row += rowBytes) {
      if (load<f64>(row + column) === 0) continue;
      const factor = f64x2.mul(splatAt(row + column), inverse);
      for (let at = start; at < rowBytes; at += 16) {
        v128.store(row + at, f64x2.sub(v128.load(row + at), f64x2.mul(factor, v128.load(top + at))));
      }
    }
  }
}
