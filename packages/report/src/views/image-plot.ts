import { type Markish, plot, type RenderFunction, rect, text } from '@observablehq/plot';
import type { Frame } from '../figures/frames.ts';
import type { Pixel } from '../figures/lenses.ts';
import { chart } from './dom.ts';
import { colours } from './style.ts';

/** Takes a pixel of one of the images to the plot's own coordinates, which are screen pixels. */
export type Place = (pixel: Pixel, image: number) => Pixel;

interface Box {
  x1: number;
  y1: number;
  x2: number;
  y2: number;
}

const gap = 12;
const maxHeight = 520;
const stackBelowWidth = 620;

/** The images side by side, or above each other on a narrow screen, with the given marks over them. */
export function imagePlot(frames: Frame[], description: string, marks: (place: Place) => Markish[]): HTMLElement {
  return chart((width) => {
    const boxes = arrange(frames, width);
    const height = Math.max(...boxes.map(({ y2 }) => y2));
    const place: Place = ([x, y], image) => {
      const { left, top, width: frameWidth } = frames[image];
      const { x1, y1, x2 } = boxes[image];
      const zoom = (x2 - x1) / frameWidth;
      return [x1 + (x - left) * zoom, y1 + (y - top) * zoom];
    };
    const labels = frames.length > 1 ? boxes.map(({ x1, y1 }): Pixel => [x1 + 8, y1 + 12]) : [];
    return plot({
      width,
      height,
      margin: 0,
      ariaLabel: description,
      x: { type: 'identity' },
      y: { type: 'identity' },
      marks: [
        rect(boxes, { x1: 'x1', y1: 'y1', x2: 'x2', y2: 'y2', fill: colours.paper, stroke: colours.faint }),
        frames.map(({ photo }, image) => (photo ? photoMark(photo, boxes[image]) : null)),
        marks(place),
        text(labels, {
          text: (_, image) => `image ${image + 1}`,
          textAnchor: 'start',
          fill: colours.ink,
          stroke: 'white',
        }),
      ],
    });
  });
}

function arrange(frames: Frame[], width: number): Box[] {
  const aspects = frames.map((frame) => frame.width / frame.height);
  const isStacked = width < stackBelowWidth;
  const totalAspect = aspects.reduce((sum, aspect) => sum + aspect);
  const gaps = gap * (frames.length - 1);
  const rowHeight = Math.min(maxHeight, (width - gaps) / totalAspect);
  let [x, y] = [(width - gaps - rowHeight * totalAspect) / 2, 0];
  return aspects.map((aspect) => {
    const height = isStacked ? Math.min(maxHeight, width / aspect) : rowHeight;
    const x1 = isStacked ? (width - height * aspect) / 2 : x;
    const box = { x1, y1: y, x2: x1 + height * aspect, y2: y + height };
    if (isStacked) y = box.y2 + gap;
    else x = box.x2 + gap;
    return box;
  });
}

/** Faded, so that the marks over it stand out. */
function photoMark(photo: string, { x1, y1, x2, y2 }: Box): RenderFunction {
  return () => {
    const image = document.createElementNS('http://www.w3.org/2000/svg', 'image');
    const attributes = { href: photo, x: x1, y: y1, width: x2 - x1, height: y2 - y1, preserveAspectRatio: 'none' };
    for (const [name, value] of Object.entries(attributes)) image.setAttribute(name, String(value));
    image.style.opacity = '0.5';
    return image;
  };
}
