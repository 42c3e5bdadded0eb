import fc from 'fast-check';
import { expect, test } from 'vitest';
import { commands } from '../commands.ts';
import { parsePlainLine } from './plain-line.ts';
import { parseWithYargs } from './yargs-line.ts';

test('a line that is parsed without yargs means the same to yargs', () => {
  const line = fc.constantFrom(...commands).chain((command) => {
    const value = fc.constantFrom('e+f6', '1e3', '007', '-2', '0 0 1 0', 'a=b', 'out.html');
    const flags = Object.entries(command.flags).map(([name, flag]) =>
      flag.value === undefined
        ? fc.constant([`--${name}`])
        : fc.oneof(
            value.map((text) => [`--${name}`, text]),
            value.map((text) => [`--${name}=${text}`]),
          ),
    );
    const operands = command.operand ? fc.constantFrom(['a.csv'], ['-'], ['12']) : fc.constant([]);
    const groups = fc.array(fc.oneof(...flags), { maxLength: 3 });
    return fc.tuple(groups, operands, groups).map((parts) => [command.name, ...parts.flat(2)]);
  });
  fc.assert(
    fc.property(line, (words) => {
      const plain = parsePlainLine(words, commands);
      expect(plain).toBeDefined();
      expect(plain).toEqual(parseWithYargs(words, commands));
    }),
    { seed: 1, numRuns: 150 },
  );
});
