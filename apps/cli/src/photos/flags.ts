import { featureLimits } from '@geom/features/limits.ts';
import type { Flag } from '../arguments/command.ts';

const { maxSize, maxFeatures, ratio } = featureLimits;

export const maskFlags = {
  mask: { value: 'FILE', describe: 'an image that is black where no feature is wanted, for both photographs' },
  mask1: { value: 'FILE', describe: 'the mask of photograph 1 alone' },
  mask2: { value: 'FILE', describe: 'that of photograph 2' },
} satisfies Record<string, Flag>;

export const alignedImageFlags = {
  warp: { value: 'FILE', describe: "write image 2 aligned to image 1, at image 1's size, as PNG, JPEG, WebP or TIFF" },
  mosaic: { value: 'FILE', describe: 'write both images, blended on a canvas that holds them' },
} satisfies Record<string, Flag>;

export const photographFlags: Record<string, Flag> = {
  'max-size': {
    value: 'PX',
    describe: `search a photograph as if reduced to this longer side; default ${maxSize.usual}`,
  },
  'max-features': { value: 'N', describe: `the most features of each photograph; default ${maxFeatures.usual}` },
  ratio: { value: 'R', describe: `the bound of the ratio test, up to 1; default ${ratio.usual}` },
  ...maskFlags,
};
