/** A cloud and its cameras in 3D. Dragging turns it, the wheel zooms, and the right button or two fingers pan. */
import {
  BufferAttribute,
  BufferGeometry,
  Color,
  LinearSRGBColorSpace,
  LineBasicMaterial,
  LineSegments,
  PerspectiveCamera,
  Points,
  PointsMaterial,
  Scene,
  WebGLRenderer,
} from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { CloudFigure } from '../figures/scene.ts';
import { element, notice } from './dom.ts';

export interface Viewer {
  readonly element: HTMLElement;
  /** Replaces what is shown, and keeps the point of view. */
  show(cloud: CloudFigure): void;
  dispose(): void;
}

/** Pairs of places in a camera's outline. */
const EDGES = [0, 1, 0, 2, 0, 3, 0, 4, 1, 2, 2, 3, 3, 4, 4, 1];

const geometryOf = (positions: number[]): BufferGeometry =>
  new BufferGeometry().setAttribute('position', new BufferAttribute(Float32Array.from(positions), 3));

export function createViewer(): Viewer {
  const canvas = element('canvas', 'viewer');
  const context = canvas.getContext('webgl2', { antialias: true });
  if (!context)
    return { element: notice('note', 'No 3D view', 'This browser has no WebGL 2.'), show: () => {}, dispose: () => {} };
  const renderer = new WebGLRenderer({ canvas, context });
  // The photographs' colours go to the screen as they are.
  renderer.outputColorSpace = LinearSRGBColorSpace;
  const points = new Points(
    new BufferGeometry(),
    new PointsMaterial({ size: 2, sizeAttenuation: false, vertexColors: true }),
  );
  const cameras = new LineSegments(new BufferGeometry(), new LineBasicMaterial({ color: new Color(1, 0.5, 0.15) }));
  const scene = new Scene().add(points, cameras);
  scene.background = new Color(0.07, 0.09, 0.12);
  const eye = new PerspectiveCamera(45, 1, 0.002, 100);
  eye.up.set(0, 0, 1);
  eye.position.set(0.7, -1.9, 1.2);
  const controls = new OrbitControls(eye, canvas);
  const draw = (): void => renderer.render(scene, eye);
  controls.addEventListener('change', draw);
  const sizes = new ResizeObserver(() => {
    if (canvas.clientWidth === 0) return;
    renderer.setPixelRatio(devicePixelRatio);
    renderer.setSize(canvas.clientWidth, canvas.clientHeight, false);
    eye.aspect = canvas.clientWidth / canvas.clientHeight;
    eye.updateProjectionMatrix();
    draw();
  });
  sizes.observe(canvas);
  return {
    element: canvas,
    show(cloud) {
      for (const { geometry } of [points, cameras]) geometry.dispose();
      points.geometry = geometryOf(cloud.positions).setAttribute(
        'color',
        new BufferAttribute(Uint8Array.from(cloud.colours), 3, true),
      );
      cameras.geometry = geometryOf(cloud.cameras.flatMap(({ outline }) => EDGES.flatMap((place) => outline[place])));
      canvas.ariaLabel = `${cloud.positions.length / 3} points and ${cloud.cameras.length} cameras`;
      draw();
    },
    dispose() {
      sizes.disconnect();
      controls.dispose();
      renderer.dispose();
    },
  };
}
