import type { CloudFigure, SceneFigures } from '@geom/report/figures/scene.ts';

/** A file of a folder, with its path inside that. */
export interface NamedFile {
  file: File;
  name: string;
}

/** A worker either serves the tasks that come through a port, or leads the work and sends tasks through several. */
export type Role = { role: 'serve'; port: MessagePort } | { role: 'lead'; ports: MessagePort[]; files: NamedFile[] };

/** What the leading worker tells the page. The result has a zip of the model's files, if there is a model. */
export type News =
  { stage: string; share: number; cloud?: CloudFigure } | { figures: SceneFigures; zip?: Blob } | { error: string };
