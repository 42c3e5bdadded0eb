/**
 * The numbers of the estimator that were chosen rather than derived. Constants elsewhere only bound work or guard
 * arithmetic, and those of `auto` stand with its criterion. `line` is for an error that is a distance from a line, and
 * `point` for one from a point. docs/accuracy.md says what each heuristic gains on real scenes.
 */
export const TUNING = {
  /** An adapted threshold is this many standard deviations of the noise, and at least so many px. */
  thresholdDeviations: 4,
  leastThreshold: { line: 0.85, point: 1.2 },
  /** It is at most this many times the least. */
  widestThreshold: 24,
  /** Exact data have no noise to scale anything by, so they count as having this much, in px. */
  leastNoise: 1e-7,
  /** Models this many degrees apart are different answers; those within the second are one optimum. */
  rivalDegrees: 5,
  sameModelDegrees: 0.1,
  /** In half diagonals, with the width of its logarithm; and the width of λ times the squared half diagonal. */
  usualLens: { focal: 1.6, focalWidth: 0.8, distortionWidth: 0.25 },

  /** A χ² that rules a model out, at odds of 400. A prior may itself be wrong, so it never counts for more in a choice. */
  priors: { rulingCost: 12 },

  fewRows: {
    /** Up to this many rows, sets of inliers are compared by their likelihood. */
    most: 40,
    /** The prior on the noise has its median at 1 px, and this standard deviation of its logarithm. */
    noiseWidth: 1.3,
    /** The same around a noise that the user gives. */
    knownNoiseWidth: 0.25,
    /** The share of outliers has the prior Beta(1, this). */
    rightRowsPerWrong: 4,
    /** A blunder is at least this many times the prior's median noise. */
    leastBlunder: 10,
    /** A hypothesis is pursued while its log likelihood is within this of the best. */
    patience: 8,
    /** An inlier whose squared error is above this many variances is tried as an outlier. */
    doubtfulVariances: 2,
    /** The model of a minimal sample comes within this many times the prior's median noise of most inliers. */
    roughReach: 12,
    /** The odds against chance that verify a model, and those that it needs from `refusableRows` on. */
    verifiedOdds: 100,
    convincingOdds: 1e5,
    refusableRows: 20,
    /** Noise beyond the first share of the data's extent, and beyond so many px, is suspect. Beyond the second it is damning. */
    wideNoise: { share: 0.02, px: 8 },
    widestNoise: 0.1,
    /** A distant model is a rival unless the odds against it are above this. */
    rivalOdds: 50,
  },

  search: {
    /** The first search's threshold in px. A later one has this many standard deviations of an error, if that is more. */
    threshold: { line: 1.5, point: 4 },
    thresholdDeviations: 2,
    /** The share of all-inlier samples whose model, despite noise, leads to the optimum. */
    goodSampleShare: 0.7,
    /** Where there is a helper, the problem's own solver takes one sample in this many. */
    ownSolverPeriod: 48,
    /** Every so many samples ignore the scores, so that misleading ones cost a bounded factor in time. */
    uniformPeriod: 4,
    /** The pool of best-scored rows grows by this times the draws to the power `growthPower`. */
    growth: 3,
    growthPower: 0.6,
    /** The stopping rule credits the best-scored rows with at most this many times the inlier share of all rows. */
    mostEnrichment: 6,
    /** In thresholds: where the rough models of samples are ranked, and how far a row may be to count as a model's own. */
    rankingMultiple: 1.2,
    roughMultiple: 2,
    /** Scoring gives up on a model that is this many standard deviations behind. */
    hopelessDeviations: 2.5,
    /** The best model of a batch is optimised if it has this share of the best rough support. */
    promisingShare: 0.8,
    /** An optimum confirms the best if it has this share of its support, and errors within this many thresholds. */
    confirmingShare: 0.97,
    agreement: 0.6,
    /** With errors within this many, it is the same optimum, and is not kept apart. */
    sameness: 0.1,
    /** The confirmations that a search waits for. */
    confirmations: 3,
    /** Rows whose error is between these multiples of the threshold are doubtful. With so few a sure row, it waits for none. */
    doubtful: [0.6, 4],
    mostDoubtful: 0.05,
    optimaKept: 24,
    /** The most samples in a batch, and for confirmation. Degenerate subsets make many optima, and need many starts. */
    pace: { plain: { batch: 30, confirmingDraws: 210 }, degenerate: { batch: 10, confirmingDraws: 600 } },
    firstBatch: 4,
    /**
     * A search that would need more than `affordableDraws` ends after `staleDraws`, or after `staleFactor` times as many
     * as its last clear gain took, if its model is better than chance.
     */
    affordableDraws: 5000,
    staleDraws: 1500,
    staleFactor: 3,
  },

  localOptimisation: {
    /** A model is refitted once within the first multiple of the threshold, and within the second while that gains. */
    wideMultiple: 4,
    narrowMultiple: 1.7,
    worthwhileGain: 0.01,
    mostRounds: 8,
    /** A model is given up with less than this share of the best support: before it settles, and while it does. */
    hopelessShare: [0.85, 0.95],
    /** One refit: its rows, its steps, and as shares of its reach the loss's scale and the root of the tolerance. */
    mostRows: 400,
    steps: 5,
    scale: 0.3,
    tolerance: 0.1,
  },

  /** The search among the best model's outliers: its samples, the models optimised, and the support that they need. */
  challenge: { mostDraws: 100, challengers: 5, leastShare: 0.3 },

  /** The search among the best model's inliers: its multiple of the threshold, and its samples. */
  inner: { multiple: 0.45, draws: 40 },

  restarts: {
    /** Even a confirmed first search has them if an optimum about as good as its best is over so many degrees away. */
    sureDegrees: 2,
    /** Each has this multiple of the threshold, and so many samples. */
    multiples: [0.6, 1, 2, 0.75, 1.4, 0.5, 2, 1],
    draws: 300,
    /** They end once so many searches, and most of them, agree to within this angle. */
    agreeing: 3,
    agreeingDegrees: 1,
  },

  weights: {
    /** A cell of the grid of neighbours holds about this many rows. */
    rowsPerCell: 10,
    /** What is left to a row that all its neighbours contradict: it may lie in front of the wall that they are on. */
    leastTrust: 0.05,
    /** A row's priority falls as this less its rank, which runs from 0 for the best score to 1. */
    priorityOffset: 1.05,
    /** The priority that is left to a row with no neighbour that moves as it does. */
    leastCoherence: 0.1,
  },

  choice: {
    /** An optimum is a candidate with this share of the best support. */
    leastShare: 0.7,
    /** It is dropped if it is this many standard deviations behind. */
    clearLead: 3,
    /** The least and the greatest threshold that its score is averaged over, in thresholds of the search. */
    thresholds: { line: [0.15, 1.5], point: [0.15, 2.4] },
  },

  plausibility: {
    /** A unit of log plausibility is worth this many times the root of the support. It is never under `least`. */
    weight: 0.6,
    least: -5,
    /** Takes the place of `usualLens.focalWidth` above the usual focal length: long lenses are commoner than very short ones. */
    longFocalWidth: 2,
    /** The gap between singular values that halves an F's closeness to an E, and the closeness that costs nothing. */
    essentialSlack: 0.05,
    usualEssentialness: 0.22,
  },

  /** Lengths are in thousandths of the data's extent. */
  localEvidence: {
    /** A neighbour within this is the same feature. */
    sameFeature: 3,
    /** A row counts by its distance from its neighbours, up to `farthest`, to this power. */
    farthest: 80,
    power: 0.5,
    /** How far an affine map may miss it: a constant, and a share of that distance. What is left if it misses by more. */
    slack: 2,
    slackPerDistance: 0.3,
    leastAgreement: 0.25,
  },

  /**
   * A distant model is a rival unless the best leads it by this many standard deviations. The second pose of a plane is
   * often exactly as good, and the first would rule it out by luck too often.
   */
  rivals: { deviations: 0.75, knownDeviations: 3.5, most: 3 },

  plane: {
    /** A row is on a plane within this many standard deviations of its transfer error. */
    deviations: 3.5,
    /** The least noise assumed, in px. On a plane the epipole can line up with the noise, which then measures too low. */
    leastNoise: 0.3,
    /** The share of the inliers on a plane from which parallax is searched, and from which it may be all there is. */
    dominantShare: 0.6,
    degenerateShare: 0.8,
    /** Samples drawn for the plane, and for the model once the epipole is known. */
    draws: 12,
    /** The rows off the plane that are read, and the most that all pairs of them are tested against. */
    mostRowsOff: 300,
    mostPairTests: 200_000,
    /** So many rows off a plane may meet a wrong epipole. */
    luckyRows: 4,
    /** A bound, and a loose one, on how often a true plane may pass for a scene with depth. */
    parallaxByLuck: 0.1,
    /** A rotation explains the rows if its cost is at most this many times the homography's. */
    rotationExcess: 1.25,
  },

  noise: {
    /** The noise is read within this many standard deviations, and at first within this many thresholds. */
    window: 6,
    firstWindow: 2,
    /** The window does not shrink to less than this share of its first rows. */
    leastCore: 0.6,
    /** Tails are heavy if they hold this share of the errors. */
    heavyTailShare: 0.04,
  },

  finalFit: {
    /** The loss's scale, in root mean square errors. The first loses little under normal noise; the second suits SIFT's. */
    scale: 3.5,
    heavyTailedScale: 2.3,
    /** Its cutoff, in standard deviations. A wider one lets a second, nearby structure pull the fit over. */
    cutoff: 5,
    mostRounds: 8,
    /** A fit that moves by this many variances a freedom, and then scores `lag` deviations lower, is redone at this scale. */
    farVariances: 5,
    lag: 1,
    cautiousScale: 1.5,
  },

  /** A model passes if rows with no structure would give one as good less often than this. */
  falseAlarmRate: 1e-3,
  /** Points lie in a line within this many standard deviations of the noise, and this share of its length. */
  line: { deviations: 4, thickest: 0.03 },

  /** Plausible errors: of an assumed principal point in half diagonals, and of a calibration in its focal lengths. */
  calibrationError: { assumedCentre: 0.015, calibratedCentre: 0.004, calibratedFocal: 0.005 },
  /** The deviations that get a warning: of λ times the squared half diagonal, and of the pose. */
  open: { distortion: 0.03, poseDegrees: 3 },

  mirror: {
    /** A mirrored world must be this much likelier, and add this share to the log likelihood. */
    leastOdds: 1000,
    leastGain: 0.1,
    iterations: 2000,
    /** A model that fits every row with less noise than this, in px, leaves nothing to explain. */
    quietNoise: 1,
  },
};
