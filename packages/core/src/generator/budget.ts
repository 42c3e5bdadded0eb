import { GeomError } from '../errors.ts';

/** A count of arithmetic steps. It stands in for a clock, so that every machine gives the same answer. */
export class Budget {
  private readonly task: string;
  private readonly limit: number;
  spent = 0;

  constructor(task: string, limit: number) {
    this.task = task;
    this.limit = limit;
  }

  spend(steps: number): void {
    this.spent += steps;
    if (this.spent > this.limit) throw tooLarge(`${this.task} takes more than ${this.limit.toExponential()} steps`);
  }
}

export function tooLarge(reason: string): GeomError {
  return new GeomError('limit-exceeded', `the system is too large: ${reason}`);
}
