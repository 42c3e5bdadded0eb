/** The folder of `--out`. It replaces only what an earlier run wrote there, and never a photograph that it was given. */
import { existsSync, mkdirSync, readFileSync, realpathSync, renameSync, rmSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { usageError } from '../arguments/command.ts';
import { fileError, readInput, statsOf, writeOutput } from '../system/files.ts';
import { hashOf } from './cache.ts';
import { isInside } from './listing.ts';

/** `.geom/written.json`. */
interface Written {
  version: 1;
  /** The hash of each file of `images/` that a run wrote, by its name there. */
  images: Record<string, string>;
}

const MODEL_PARTS = ['sparse', 'transforms.json', 'points.ply', 'report.html'];

export class OutFolder {
  readonly path: string;
  /** The hidden folder of the cache and of what is being written. */
  readonly own: string;
  private readonly images: Map<string, string>;

  /** It refuses a folder that holds someone else's model. Nothing is written yet. */
  constructor(given: string) {
    const refuse = (cause: string): never => {
      throw usageError(`--out ${given}: ${cause}`);
    };
    if (given === '' || given === '-' || statsOf(given)?.isDirectory() === false) refuse('name a folder.');
    this.path = resolve(given);
    this.own = join(this.path, '.geom');
    const record = join(this.own, 'written.json');
    const foreign = MODEL_PARTS.find((name) => existsSync(join(this.path, name)));
    if (foreign && !existsSync(record))
      refuse(`it holds ${foreign}, which geom did not write. Move that away, or name another folder.`);
    let written: Written = { version: 1, images: {} };
    try {
      written = JSON.parse(readFileSync(record, 'utf8'));
    } catch {
      // With no record, no image counts as ours.
    }
    if (written?.version > 1) refuse('a later version of geom wrote it. Name another folder.');
    this.images = new Map(Object.entries(written?.images ?? {}));
  }

  get cache(): string {
    return join(this.own, 'cache');
  }

  pathOfImage(name: string): string {
    return join(this.path, 'images', name);
  }

  /** Whether an earlier run made what is at `path`, and nobody has changed it since. */
  isOwn(path: string): boolean {
    if (MODEL_PARTS.some((name) => path === join(this.path, name))) return true;
    const hash = this.images.get(relative(join(this.path, 'images'), path).replaceAll(sep, '/'));
    return hash !== undefined && statsOf(path)?.isFile() === true && hashOf(readInput(path)) === hash;
  }

  /** Makes the folder, once it is sure that no photograph lies where the model goes. */
  prepare(sources: readonly string[]): void {
    const sparse = join(this.path, 'sparse');
    if (
      existsSync(sparse) &&
      sources.some((path) => statsOf(path) && isInside(realpathSync(path), realpathSync(sparse)))
    )
      throw usageError(`the photographs lie in ${sparse}, which the model would replace. Name another --out.`);
    this.makeFolder(this.cache);
    this.record([]);
  }

  makeFolder(path: string): void {
    try {
      mkdirSync(path, { recursive: true });
    } catch (error) {
      throw fileError('write', path, error);
    }
  }

  record(images: Iterable<[name: string, hash: string]>): void {
    for (const [name, hash] of images) this.images.set(name, hash);
    const written: Written = { version: 1, images: Object.fromEntries(this.images) };
    writeOutput(join(this.own, 'written.json'), JSON.stringify(written));
  }

  /** An empty folder, in which a run's files are made before any takes its place. */
  stage(): string {
    const staging = join(this.own, 'staging');
    rmSync(staging, { recursive: true, force: true });
    this.makeFolder(staging);
    return staging;
  }

  /** Takes the old model away, moves the staged images in, and then the new model. So a model is whole, or is not there. */
  publish(staging: string, images: ReadonlyMap<string, string>): void {
    const move = (from: string, to: string): void => {
      if (!existsSync(from)) return;
      this.makeFolder(dirname(to));
      try {
        renameSync(from, to);
      } catch (error) {
        throw fileError('write', to, error);
      }
    };
    // The user may have added to the old model, so it is kept until the next run.
    const previous = join(this.own, 'previous');
    if (existsSync(join(this.path, 'sparse'))) rmSync(previous, { recursive: true, force: true });
    for (const name of MODEL_PARTS) move(join(this.path, name), join(previous, name));
    this.record(images);
    for (const name of images.keys()) move(join(staging, 'images', name), this.pathOfImage(name));
    for (const name of MODEL_PARTS) move(join(staging, name), join(this.path, name));
    rmSync(staging, { recursive: true });
  }
}
