/** Words on the command line that stand where files belong, and were meant as something else. */
import { allSettings, descriptions } from '@geom/problems/catalogue.ts';
import { type Arguments, flagOf, usageError } from '../arguments/command.ts';
import { statsOf } from '../system/files.ts';

const isNumber = (word: string): boolean => word.trim() !== '' && Number.isFinite(Number(word));

/** Refuses a problem's id without `--problem`, and the numbers of a flag's value that the shell split for want of quotes. */
export function checkOperands({ operands, values }: Arguments): void {
  if (operands.length < 2) return;
  const strays = operands.filter((word) => word !== '-' && !statsOf(word));
  const id = strays.find((word) => word === 'auto' || Object.hasOwn(descriptions, word));
  if (id !== undefined) throw usageError(`${id} is a problem, and no file. Write --problem ${id}.`);

  const numbers = strays.filter(isNumber);
  if (numbers.length === 0) return;
  const isCut = ([flag, value = '']: [string, string | undefined]): boolean => {
    const type = allSettings.find(({ name }) => flagOf(name) === flag)?.type;
    return type === 'camera' ? /^\w+$/.test(value) && !/^\d+x\d+$/i.test(value) : type === 'numbers' && isNumber(value);
  };
  const cut = Object.entries(values).filter(isCut);
  if (cut.length === 0)
    throw usageError(`${numbers[0]} is a number, and no file. Put a value that has spaces in quotes.`);
  const [[flag, value]] = cut;
  const whole = cut.length === 1 ? [value, ...numbers].join(' ') : `${value} …`;
  throw usageError(`the value of --${flag} has spaces, so it needs quotes: --${flag} "${whole}".`);
}

/** A folder, or three photographs and more, are for `geom reconstruct`. */
export function checkIsNoCollection(operands: readonly string[]): void {
  const cure = 'For the cameras of many photographs, use "geom reconstruct photos --out scene".';
  if (operands.length === 1 && statsOf(operands[0])?.isDirectory())
    throw usageError(`cannot read ${operands[0]}: it is a folder. Name a file. ${cure}`);
  if (operands.length > 2 && operands.every((path) => /\.(jpe?g|png|webp|tiff?|avif|gif|hei[cf])$/i.test(path)))
    throw usageError(`geom estimate takes two photographs, and these are ${operands.length}. ${cure}`);
}
