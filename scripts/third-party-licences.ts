import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

interface LockedPackage {
  version?: string;
  license?: string;
  dev?: boolean;
  link?: boolean;
}

/** The notices of the libraries that `geom` and its reports have built in, which their licences ask to go with them. */
export function thirdPartyLicences(root: string): string {
  const locked: Record<string, LockedPackage> = JSON.parse(
    readFileSync(join(root, 'package-lock.json'), 'utf8'),
  ).packages;
  const librariesByNotice = new Map<string, string[]>();
  for (const [path, { version, license, dev, link }] of Object.entries(locked)) {
    const folder = join(root, path);
    if (dev || link || !path.includes('node_modules/') || !existsSync(folder)) continue;
    const files = readdirSync(folder).filter((name) => /^licen[cs]e/i.test(name));
    const text = files.map((name) => readFileSync(join(folder, name), 'utf8').trim()).join('\n\n');
    const notice = text || noticeInReadme(folder);
    const library = `${path.split('node_modules/').at(-1)} ${version} (${license})`;
    librariesByNotice.set(notice, [...(librariesByNotice.get(notice) ?? []), library]);
  }
  const notices = [...librariesByNotice].map(([notice, libraries]) => `${libraries.join('\n')}\n\n${notice}\n`);
  return notices.join(`\n${'-'.repeat(80)}\n\n`);
}

function noticeInReadme(folder: string): string {
  const readme = readdirSync(folder).find((name) => /^readme/i.test(name));
  return (readme && /^Copyright[\s\S]*?SOFTWARE\.$/m.exec(readFileSync(join(folder, readme), 'utf8'))?.[0]) ?? '';
}
