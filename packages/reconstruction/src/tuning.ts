/** The numbers of the reconstruction that were chosen rather than derived. Pixels are those of an image of `usualSize`. */
export const TUNING = {
  usualSize: 1600,
  /** A keypoint of this scale, in px, is taken to be √2 times as noisy as the finest. */
  noisyScale: 3,

  pairs: {
    /** With more views than this, each is compared only with so many by appearance, and so many by GPS. */
    allUpTo: 30,
    byAppearance: 16,
    byGps: 12,
    /** The neighbours in the order of the views that are always candidates, and those that `sequence` matches. */
    byOrder: 2,
    sequence: 8,
    /** A candidate is ranked by the matches of this many large features, of which it needs the second number. */
    sketch: 640,
    leastPromise: 6,
    /** Each view is matched with its best candidates, then with some that close a loop, or more if it is poorly tied. */
    best: 6,
    loops: 2,
    rescue: 10,
    /** Matches that move less than this are a timestamp, a bonnet or a turntable's background. */
    leastMotion: 0.7,
    threshold: 2,
    leastInliers: 15,
    samples: 2000,
  },

  lens: {
    /** With no Exif: the focal length in longer sides, and the deviation of its logarithm. The last is that of Exif's. */
    usualFocal: 1.2,
    focalWidth: 0.6,
    exifWidth: 0.05,
    /** The deviations of the radial terms, as the share by which each moves a corner. */
    k1: 0.1,
    k2: 0.03,
    /** Those of the principal point, in half diagonals, and of the other terms. */
    centre: 0.03,
    aspect: 0.01,
    tangential: 0.002,
    /** A term is kept if it is this many deviations from its usual value. Real errors are not independent. */
    significance: 4,
    /** The principal point, or a second focal length, is kept only if the views fix it to this share of the focal length. */
    fixed: 0.006,
    /** A focal length is open if its deviation is above this share of it. */
    open: 0.03,
  },

  mapping: {
    /** The largest reprojection error of an observation, and of an inlier when an image is placed. */
    threshold: 4,
    placingThreshold: 8,
    /** The scale of Cauchy's loss while the model grows, and at the end in standard deviations of the noise. */
    scale: 1,
    finalScale: 2,
    /** In degrees: the least angle between a point's rays, and the one at which a point counts in full for a first pair. */
    leastAngle: 1,
    seedAngle: 8,
    seedsTried: 10,
    /** An image is placed with this many inliers, and this share of the points that it sees. */
    leastInliers: 15,
    leastShare: 0.2,
    /** A new image is adjusted with this many neighbours, and all are once they have grown by this factor. */
    neighbours: 4,
    growth: 1.3,
  },
};
