import { inputError, quote } from '../refusals.ts';
import type { MatchFile, SettingKey } from './match-file.ts';
import type { TableRecord } from './records.ts';

export type FileSettings = Pick<MatchFile, 'settings' | 'settingLines'>;

const settingLine = /^[\s\ufeff"]*[#%][\s#,;"]*(camera[12]?|plane|index[-_ ]?ratio|rpc[12]|threshold)\s*:(.*)$/is;

/** Takes off the quotes and the separators with which a spreadsheet pads a comment. */
function unpad(value: string): string {
  const isPadding = (character: string): boolean => /[\s,;|"]/.test(character);
  let start = 0;
  let end = value.length;
  while (start < end && isPadding(value[start])) start++;
  while (end > start && isPadding(value[end - 1])) end--;
  return value.slice(start, end);
}

/** Numbers with spaces between them, whether a spreadsheet split them into cells or gave them decimal commas. */
function respellNumbers(value: string): string {
  const words = value.replaceAll('"', '').split(/[\s;]+/);
  const isList = words.some((word) => word.includes(',') && !/^[+-]?\d+,\d+(e[+-]?\d+)?$/i.test(word));
  return isList ? words.join(' ').replace(/[, ]+/g, ' ') : words.join(' ').replaceAll(',', '.');
}

/** Adds to `found` the setting that a comment holds, if it holds one. */
export function readSetting(record: TableRecord, name: string, found: FileSettings): void {
  const match = settingLine.exec(record.text);
  if (!match) return;
  const key = (/^index/i.test(match[1]) ? 'indexRatio' : match[1].toLowerCase()) as SettingKey;
  const text = unpad(match[2]);
  const isPath = key.startsWith('rpc') || (key.startsWith('camera') && !/^\w+[\s,;"]+\d+[\s,;"]+\d/.test(text));
  const value = isPath ? text : respellNumbers(text);
  if (value === '') return;

  const earlier = found.settings[key];
  if (earlier !== undefined && earlier !== value) {
    const clash = `${match[1]} is ${quote(value)} here, and ${quote(earlier)} on line ${found.settingLines[key]}`;
    throw inputError(name, `${clash}. Keep one of them.`, record.line);
  }
  found.settings[key] = value;
  found.settingLines[key] ??= record.line;
}
