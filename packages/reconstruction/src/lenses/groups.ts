/** Which views share a camera. */
import { refuse } from '@geom/geometry/arguments.ts';
import { formatCamera } from '@geom/geometry/camera.ts';
import type { CheckedView } from '../views.ts';

export type Sharing = 'auto' | 'single' | 'each';

export interface CameraGroup {
  readonly views: number[];
  /** Set where nothing but their size says that the views share a camera, so that one may turn out to have its own. */
  readonly isGuess: boolean;
}

/** The group of each view. */
export function groupViews(views: readonly CheckedView[], sharing: Sharing): CameraGroup[] {
  const groups = new Map<unknown, CameraGroup>();
  return views.map(({ name, width, height, camera, focal, device }, view) => {
    const [first] = views;
    if (sharing === 'single' && (width !== first.width || height !== first.height))
      refuse(
        'cameras',
        `is single, but ${name} is ${width}x${height} and ${first.name} is ${first.width}x${first.height}.`,
      );
    const traits = { auto: [width, height, focal?.toPrecision(3), device].join(), single: '', each: view }[sharing];
    const key = camera ? formatCamera(camera) : traits;
    const group = groups.get(key) ?? { views: [], isGuess: sharing === 'auto' && !camera && !focal };
    groups.set(key, group);
    group.views.push(view);
    return group;
  });
}
