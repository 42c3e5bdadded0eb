/** Many photographs on the page: their progress, the model as it grows, and the result. */
import { sceneView, viewerCard } from '@geom/report/views/scene.ts';
import { createViewer, type Viewer } from '@geom/report/views/viewer.ts';
import { find, showBusy, showIdle, showNotice, showScene } from '../page.ts';
import type { NamedFile, News, Role } from './messages.ts';

/** Each thread holds a decoded photograph and its scale space, and a page has less memory than a machine. */
const MOST_THREADS = 8;

export class FolderJob {
  private readonly workers: Worker[] = [];
  private readonly viewer: Viewer = createViewer();

  /** `url` is that of the workers' script. */
  constructor(url: string, files: NamedFile[]) {
    const start = (role: Role, ports: MessagePort[]): Worker => {
      const worker = new Worker(url);
      worker.onerror = ({ message }) => this.hear({ error: `A worker stopped: ${message}` });
      worker.postMessage(role, ports);
      this.workers.push(worker);
      return worker;
    };
    const ports = Array.from({ length: Math.min(MOST_THREADS, navigator.hardwareConcurrency || 1) }, () => {
      const { port1, port2 } = new MessageChannel();
      start({ role: 'serve', port: port1 }, [port1]);
      return port2;
    });
    start({ role: 'lead', ports, files }, ports).onmessage = ({ data }) => this.hear(data);
    showScene([]);
    showBusy('Reading…');
  }

  /** Ends the work, and frees the viewer. */
  stop(): void {
    this.endWorkers();
    this.viewer.dispose();
  }

  private endWorkers(): void {
    for (const worker of this.workers) {
      worker.onmessage = null;
      worker.terminate();
    }
  }

  private hear(news: News): void {
    if ('stage' in news) {
      showBusy(`${news.stage[0].toUpperCase()}${news.stage.slice(1)}…`, news.share);
      if (!news.cloud) return;
      if (!this.viewer.element.isConnected) find('#scene').replaceChildren(viewerCard(this.viewer));
      this.viewer.show(news.cloud);
      return;
    }
    this.endWorkers();
    if ('error' in news) showNotice('failure', 'Cannot use this input', news.error);
    else showScene([sceneView(news.figures, this.viewer)], news.zip && new File([news.zip], 'scene.zip'));
    showIdle();
  }
}
