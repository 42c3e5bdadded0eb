import { formatPly } from '@geom/io/ply.ts';
import { notice } from '@geom/report/views/dom.ts';
import { estimateView } from '@geom/report/views/estimate.ts';
import { loadPhoto, rgbAt } from '@geom/report/views/photo-pixels.ts';
import type { Editor } from './editor/editor.ts';
import { type Files, withAdded } from './files.ts';
import { tidied } from './folder/dropped.ts';
import { FolderJob } from './folder/job.ts';
import type { NamedFile } from './folder/messages.ts';
import type { Form } from './form.ts';
import type { AlignJob, EstimateJob, ImageMap } from './messages.ts';
import { find, hideScene, showAligned, showBusy, showEstimate, showIdle, showNotice } from './page.ts';
import { fileOf, matchFiles, type Pair } from './pair.ts';
import { Runner } from './runner.ts';

/** Takes the files that the user gives to matches, and the matches to an estimate on the page. */
export class Session {
  pair: Pair | undefined;
  private files: Files = { companions: [], photos: [] };
  private photoUrls: string[] = [];
  private folderJob: FolderJob | undefined;
  private readonly workerUrl: string;
  private readonly form: Form;
  private readonly editor: Editor;
  private readonly estimator: Runner;
  private readonly detectors: Runner[];
  /** A runner for each kind of aligned image, so that one download does not end another. */
  private readonly painters: Record<AlignJob['kind'], Runner>;
  /** Counts the jobs, so that the answer of an overtaken one is dropped. */
  private latest = 0;
  private isEstimating = false;
  private hasNewerEdit = false;

  constructor(form: Form, editor: Editor, workerUrl: string) {
    this.workerUrl = workerUrl;
    this.form = form;
    this.editor = editor;
    [this.estimator, ...this.detectors] = [0, 1, 2].map(() => new Runner(workerUrl));
    this.painters = { view: new Runner(workerUrl), aligned: new Runner(workerUrl), mosaic: new Runner(workerUrl) };
  }

  async add(added: File[]): Promise<void> {
    const before = this.files;
    this.files = withAdded(before, added);
    const { matches, photos } = this.files;
    if (matches === before.matches && photos === before.photos) return this.solve();
    if (!matches && photos.length > 2) return this.reconstruct(added.map((file) => ({ file, name: file.name })));

    const job = this.stopAll();
    // The cameras of one file would give a wrong answer, and no error, for the next.
    if (!matches || matches !== before.matches) this.form.clear();
    this.pair = undefined;
    find('#file-name').textContent = [matches ?? [], photos]
      .flat()
      .map(({ name }) => name)
      .join(', ');
    try {
      if (photos.length > 2)
        throw new Error(`These are ${photos.length} photographs, and a file of matches takes two.`);
      if (matches) {
        this.showPhotos(photos.map((photo) => URL.createObjectURL(photo)));
        find<HTMLDetailsElement>('details').open = true;
        return await this.solve();
      }
      if (photos.length === 2) return await this.match(photos, job);
      showNotice('note', 'One more', 'Drop a second photograph of the same scene.');
    } catch (error) {
      if (job !== this.latest) return;
      // So that the next photograph does not pair up with one that was refused.
      this.files.photos = [];
      showNotice('failure', 'Cannot use this input', (error as Error).message);
    }
    for (const runner of this.detectors) runner.stop();
    this.showPhotos([]);
    showIdle();
  }

  /** The cameras of a folder, or of three photographs and more. */
  reconstruct(added: NamedFile[]): void {
    this.stopAll();
    const files = tidied(added);
    [this.files, this.pair] = [{ companions: [], photos: [] }, undefined];
    this.showPhotos([]);
    find('#file-name').textContent = `${files.length} files`;
    this.folderJob = new FolderJob(this.workerUrl, files);
  }

  /** Estimates from the start, and ends an estimate that is under way. */
  async solve(): Promise<void> {
    if (!this.pair && !this.files.matches) return;
    showBusy('Estimating…');
    await this.estimate();
  }

  /** After an edit. One that comes during an estimate waits for it, so a drag shows as many results as there is time for. */
  follow(): void {
    if (!this.pair) return;
    showBusy();
    if (this.isEstimating) this.hasNewerEdit = true;
    else void this.estimate();
  }

  /** Gives the number of the next job. */
  private stopAll(): number {
    for (const runner of [this.estimator, ...this.detectors, ...Object.values(this.painters)]) runner.stop();
    this.folderJob?.stop();
    [this.folderJob, this.isEstimating] = [undefined, false];
    hideScene();
    return ++this.latest;
  }

  private async match(photos: File[], job: number): Promise<void> {
    const onProgress = (share: number): void => showBusy('Finding matches…', share);
    onProgress(0);
    const pair = await matchFiles(photos, this.detectors, onProgress);
    if (job !== this.latest) return;
    for (const runner of this.detectors) runner.stop();
    this.pair = pair;
    this.showPhotos(pair.photos.map(({ url }) => url));
    showBusy('Estimating…');
    this.editor.replace(pair.found);
  }

  private showPhotos(urls: string[]): void {
    for (const url of this.photoUrls) URL.revokeObjectURL(url);
    this.photoUrls = urls;
    find('#photos').hidden = !this.pair;
    this.editor.show(this.pair?.photos ?? []);
  }

  private async estimate(): Promise<void> {
    const job = ++this.latest;
    [this.isEstimating, this.hasNewerEdit] = [true, false];
    try {
      await this.estimateOnce(() => job === this.latest);
    } catch (error) {
      if (job === this.latest) showNotice('failure', 'Cannot use this input', (error as Error).message);
    }
    if (job !== this.latest) return;
    this.isEstimating = false;
    if (this.hasNewerEdit) this.follow();
    else showIdle();
  }

  private async estimateOnce(isLatest: () => boolean): Promise<void> {
    const { pair, form, editor, files, photoUrls: photos } = this;
    const judged = [...editor.matches];
    const { id: problem, leastRows } = form.problem;
    const matches = pair ? fileOf(pair.photos, judged) : (files.matches as File);
    if (pair && judged.length < leastRows) {
      editor.judge(judged, []);
      const need = `A model needs ${leastRows} matches or more. Click a point in one photograph, then the same in the other.`;
      return showNotice('note', `${judged.length || 'No'} ${judged.length === 1 ? 'match' : 'matches'} so far`, need);
    }
    const job = { problem, matches, companions: files.companions, values: form.values, photos, matched: pair?.photos };
    const reply = await this.estimator.run('estimate', job);
    form.complete(reply.fields, reply.values);
    if (pair) editor.judge(judged, 'error' in reply ? [] : reply.inliers);
    if ('error' in reply) throw new Error(reply.error);
    const view = await estimateView(reply.figures, { hasMatches: !pair });
    if (!isLatest()) return;
    const stem = matches.name.replace(/\.\w+$/, '');
    const map = pair && reply.map;
    const pngOf = (kind: AlignJob['kind']) =>
      map && (async () => new File([await this.paint(kind, map)], `${stem}-${kind}.png`));
    showEstimate(reply, view, {
      download: () => new File([reply.json], `${stem}.json`),
      'download-points': reply.hasPosition ? async () => new File([await this.cloudOf(job)], `${stem}.ply`) : undefined,
      'download-matches': pair && (() => matches),
      'download-aligned': pngOf('aligned'),
      'download-mosaic': pngOf('mosaic'),
    });
    // The overlay follows a drag. This sharper image comes when the edits pause, and the page does not wait for it.
    if (map && !this.hasNewerEdit) void this.showAlignedView(map, isLatest);
  }

  private paint(kind: AlignJob['kind'], map: ImageMap): Promise<Blob> {
    return this.painters[kind].run('align', { photos: this.files.photos, map, kind });
  }

  private async showAlignedView(map: ImageMap, isLatest: () => boolean): Promise<void> {
    try {
      const png = await this.paint('view', map);
      if (isLatest()) showAligned(png);
    } catch (error) {
      if (isLatest()) find('#answer').append(notice('note', 'No aligned image', (error as Error).message));
    }
  }

  /** The same estimate again, for its points, as the text of a PLY file. */
  private async cloudOf(job: EstimateJob): Promise<string> {
    const photo = this.pair && (await loadPhoto(job.photos[0]));
    const reply = await this.estimator.run('estimate', { ...job, includePoints: true });
    if ('error' in reply) throw new Error(reply.error);
    const colours = photo && this.editor.matches.map(({ pixels }) => rgbAt(photo, reply.figures.frames[0], pixels[0]));
    return formatPly(reply.points ?? [], colours);
  }
}
