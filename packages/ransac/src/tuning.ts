/** What two of the paces in `TUNING.search.pace` share: small batches, so that local optimisation starts often. */
const MANY_STARTS = { batch: 4, promisingShare: 0.6, borderline: [1.5, 6], confirmations: 3, coreDraws: 0 };

/**
 * The numbers of the estimator that were chosen rather than derived. Constants elsewhere only bound work or guard
 * arithmetic, and those of `auto` stand with its criterion. `line` is for an error that is a distance from a line, and
 * `point` for one from a point. `heuristics.test.ts` switches each heuristic off through these numbers, and shows a scene
 * that then fails.
 */
export const TUNING = {
  /** An adapted threshold is this many standard deviations of the noise, and at least so many px. */
  thresholdDeviations: 4,
  leastThreshold: { line: 0.85, point: 1.2 },
  /** Exact data have no noise to scale anything by, so they count as having this much, in px. */
  leastNoise: 1e-7,
  /** In degrees: models further apart than the first are different answers, and those within the last are one optimum. */
  rivalDegrees: 5,
  agreeingDegrees: 1,
  sameModelDegrees: 0.3,

  weights: {
    /** A cell of the grid of neighbours holds about this many matches. */
    rowsPerCell: 10,
    /** What is left to a match that all its neighbours contradict: it may lie in front of the wall that they are on. */
    leastTrust: 0.05,
    /** A match's priority falls as this less its rank, which runs from 0 for the best score to 1. */
    priorityOffset: 1.05,
    /** The priority that is left to a match with no neighbour that moves as it does. */
    leastCoherence: 0.1,
  },

  search: {
    /**
     * The usual threshold in px, where `transfer` is for a map between two views. For a known noise it is this many root mean
     * square errors, if that is more.
     */
    threshold: { line: 1.1, point: 4, transfer: 3 },
    thresholdDeviations: 1.5,
    /** If the usual threshold finds nothing sure, searches follow for these noises, in px. */
    widerNoises: [6, 24],
    /** In thresholds: the error at which a match adds half to the support, and the largest of a sample's inlier. */
    supportScale: 0.5,
    roughMultiple: 2,
    /** Where the batches draw their samples, in turn. `core` has this multiple of the threshold. */
    schedule: ['all', 'inliers', 'all', 'core', 'outliers'] as ('all' | 'inliers' | 'core' | 'outliers')[],
    coreMultiple: 0.45,
    /** The most samples owed to the outliers, and the share of the best rough support at which their model is optimised. */
    mostOutlierDraws: 60,
    outlierShare: 0.3,
    /** Where there is a helper, the problem's own solver takes one sample in this many. */
    ownSolverPeriod: 48,

    /** Every so many samples ignore the order of the matches, so that a misleading one costs a bounded factor in time. */
    uniformPeriod: 4,
    /** The pool of the most promising matches grows by this times the draws to the power `growthPower`. */
    growth: 3,
    growthPower: 0.6,
    /** The stopping rule credits that pool with at most this many times the share of inliers among all matches. */
    mostEnrichment: 6,
    /** The share of all-inlier samples whose model, despite noise, leads to the optimum. */
    goodSampleShare: 0.7,

    /** Scoring first looks at as many matches as should give this support, and gives up this many deviations behind. */
    firstLook: 3,
    /** It also gives up below this part of the support that the smallest structure which the samples could find would have. */
    leastSupport: 0.4,
    hopelessDeviations: 1.5,

    /** An optimum goes to the judge with this share of the best support, and so many are kept. */
    leastShare: 0.7,
    optimaKept: 16,
    /** With this share it confirms the best one if it is near, and contests it if it is not. */
    confirmingShare: 0.97,
    /** A model within this many degrees of a better optimum is taken to end there. */
    basinDegrees: 0.4,
    /** Inliers within this share of the matches' spread are crowded, and coming back to their model confirms nothing. */
    crowdedShare: 0.15,
    /** The largest share of borderline matches at which the search stops without confirmation. */
    mostBorderline: 0.05,

    /**
     * The pace depends on what a plane leaves open of the model, or on the problem's `hasManyOptima`.
     *
     * - `batch`: the samples in a batch, to which `batchGrowth` adds a share of those so far.
     * - `promisingShare`: a batch's best model is optimised with this share of the best support of any sample's.
     * - `borderline`: the errors, in thresholds, of a match that is neither plainly right nor plainly wrong.
     * - `confirmations`: the further starts that must end in the best optimum.
     * - `coreDraws`: the samples owed to the search for a close fit among the inliers.
     * - `patience`: the samples after which an unconfirmed search may end; `contestedPatience`, over the root of a
     *   sample's cost, if the best has an equal.
     */
    pace: {
      plain: {
        batch: 16,
        promisingShare: 0.7,
        borderline: [0.6, 4],
        confirmations: 2,
        coreDraws: 48,
        patience: 150,
        contestedPatience: 400,
      },
      'two-poses': {
        batch: 6,
        promisingShare: 0.7,
        borderline: [1.5, 6],
        confirmations: 3,
        coreDraws: 0,
        patience: 120,
        contestedPatience: 800,
      },
      'a-family': { ...MANY_STARTS, patience: 400, contestedPatience: 1400 },
      'many-optima': { ...MANY_STARTS, patience: 2000, contestedPatience: 5000 },
    },
    batchGrowth: 0.015,
    /** A search does not give up before it has drawn this many times the samples that its last clear gain took. */
    staleFactor: 3,
    /** Nor does it give up on a confidence that takes no more samples than this. */
    affordableSamples: 6000,
    /** In solves of a closed form: a search does not give up before the first, and a hopeless call ends at the second. */
    leastWork: 1500,
    mostWork: 60_000,
  },

  localOptimisation: {
    /** A model is refitted once within the first multiple of the threshold, and within the second while that gains. */
    wideReach: 6,
    narrowReach: 1.7,
    worthwhileGain: 0.005,
    /** The most matches that a wide refit reads, and a narrow one. */
    wideRows: 150,
    mostRows: 400,
    /** A model is given up with less than this share of the best support: after the wide refit, and after a narrow one. */
    hopelessShare: [0.8, 0.93],
    /** One refit: its steps, and as shares of its reach the loss's scale and the root of the tolerance. */
    steps: 3,
    scale: 0.3,
    tolerance: 0.2,
  },

  noise: {
    /** The standard deviation of the logarithm of the noise, about the usual one and about one that the user gives. */
    width: 1.3,
    knownWidth: 0.25,
    /** In px: a closer fit than this earns no more evidence. */
    resolution: { line: 0.15, point: 0.45 },
    /** In px²: nor does the first so much of the summed squared errors, which a model saves by picking the closest of few matches. */
    pickingGain: { line: 2, point: 0 },
    /** The scale of a near miss, in standard deviations of the noise. */
    nearMissScale: 3,
    /** A blunder is at least this many times the usual noise. */
    leastBlunder: { line: 5, point: 10 },
    /** Before any match is read, there are this many right matches, and this many near misses, for each wrong one. */
    rightPerWrong: 4,
    nearMissesPerWrong: 0.2,
    /** The logarithm of the odds that make a peak of the errors clear. One within another needs this share of it. */
    clearOdds: 12,
    leastCore: 0.25,
  },

  ranking: {
    /** Luck moves a score by the first for each residual that two models share, and the second for each that they dispute. */
    sharedDeviation: 2,
    ownDeviation: 7,
    /** A model is a rival within these odds and so many deviations. Within the second number of them it is tied. */
    rivalOdds: 50,
    rivalDeviations: 1,
    tieDeviations: 3,
    /** Those whose score is behind by no more than this are refined before the choice, but at most so many. */
    refinedLag: 10,
    mostRefined: 8,
    /** Times the root of the inliers: the weight of the plausibility of lenses, and of gravity, depths and Exif. */
    lensWeight: 3,
    sensorWeight: 0.5,
    /** A χ² that rules a model out, at odds of 400. A prior may itself be wrong, so it never counts for more. */
    rulingCost: 12,
  },

  tieBreak: {
    /** Where a plane holds nearly all inliers: the least weight of a match off it, and the factor on one that is on it. */
    offPlaneWeight: 1,
    onPlaneWeight: 0.1,
    /** The noise is held to this share of the best clear peak's, but to no less than so many px. */
    noiseShare: 0.5,
    leastNoise: { line: 0.26, point: 0.77 },
  },

  /** Lengths are in thousandths of the data's extent. */
  localEvidence: {
    /** A neighbour within this is the same feature. */
    sameFeature: 3,
    /** A match counts by its distance from its neighbours, up to `farthest`, to this power. */
    farthest: 80,
    power: 0.5,
    /** How far an affine map may miss it: a constant, and a share of that distance. What is left if it misses by more. */
    slack: 2,
    slackPerDistance: 0.3,
    leastAgreement: 0.25,
  },

  /** The usual focal length, in half diagonals, and the width of its logarithm. */
  usualLens: { focal: 1.6, focalWidth: 0.8 },
  plausibility: {
    /** The logarithm of a model's plausibility is never under this. */
    least: -5,
    /** Takes the place of `usualLens.focalWidth` above the usual focal length: long lenses are commoner than very short ones. */
    longFocalWidth: 2,
    /** The gap between singular values that halves an F's closeness to an E, and the closeness that costs nothing. */
    essentialSlack: 0.05,
    usualEssentialness: 0.22,
  },

  plane: {
    /** A match is on a plane within this many standard deviations of its transfer error. */
    deviations: 3.5,
    /** The least noise assumed, in px. On a plane the epipole can line up with the noise, which then measures too low. */
    leastNoise: 0.3,
    /** The share of the inliers on a plane from which parallax is searched, and from which it may be all there is. */
    dominantShare: 0.6,
    degenerateShare: 0.8,
    /** Samples drawn for the plane, and for the model once the epipole is known. */
    draws: 12,
    /** The matches off the plane that are read, and the most tests of an epipole against one of them. */
    mostRowsOff: 300,
    mostPairTests: 20_000,
    /** A bound, and a loose one, on how often a true plane may pass for a scene with depth. */
    parallaxByLuck: 0.1,
    /** A rotation explains the matches if its cost is at most this many times the homography's. */
    rotationExcess: 1.25,
  },

  finalFit: {
    /** The loss's scale, in root mean square errors. The first loses little under normal noise; the second suits SIFT's. */
    scale: 3.5,
    heavyTailedScale: 2,
    /** Its cutoff, in standard deviations. A wider one lets a second, nearby structure pull the fit over. */
    cutoff: 5,
    /** Tails are heavy with this many near misses for each right match. */
    heavyTailShare: 0.08,
    /** A fit that raises the noise of a clear peak by this factor is made again, with this share of the loss's scale. */
    dragged: 1.3,
    narrowing: 0.3,
    /** With fewer spare residuals than this for each parameter, the nearest outlier is tried as an inlier. */
    fewSpareResiduals: 4,
    /** A fit ends when a step gains less than this many variances. The second is for one that is only to be ranked. */
    tolerance: 0.002,
    trialTolerance: 0.4,
  },

  focalWalk: {
    /** The walk goes on while this share of the matches stay on their epipolar lines. */
    leastOnLines: 0.85,
    /** With this share of them in front of the cameras, only the reverse direction of travel is of interest. */
    leastInFront: 0.975,
  },

  chance: {
    /** A model passes if matches with no structure would give one as good less often than this. */
    falseAlarmRate: 1e-3,
    /** From this many matches on, a model that does not pass is refused. */
    refusableMatches: 20,
    /** Noise beyond this share of the data's extent, and so many times the usual, is suspect. Beyond the last it is absurd. */
    wideNoise: { share: 0.02, usual: 8 },
    widestNoise: 0.1,
  },

  /**
   * Errors above `leastNoise` px are systematic if those of neighbours are this much alike. Above `roughNoise` times the
   * usual noise, any likeness that is beyond luck is enough.
   */
  systematic: { likeness: 0.7, leastNoise: 0.01, roughNoise: 2 },
  /** Points lie in a line within this many standard deviations of the noise, and this share of its length. */
  line: { deviations: 4, thickest: 0.03 },
  /** Plausible errors: of an assumed principal point in half diagonals, and of a calibration in its focal lengths. */
  calibrationError: { assumedCentre: 0.015, calibratedCentre: 0.004, calibratedFocal: 0.005 },
  /**
   * Against a rough focal length, real matches count as at most this many. Its residual is weighted up by at most the
   * second, unless holding it multiplies their cost by more than the third.
   */
  roughFocal: { independentMatches: 50, mostWeight: 50, wrongExcess: 3 },
  /** So many matches that move less than this, in px, are set aside if they lie in no more than this share of the frame. */
  staticMatches: { motion: 0.75, least: 8, largestShare: 0.3 },
  /** The deviations that get a warning: of λ times the squared half diagonal, and of the pose. */
  open: { distortion: 0.03, poseDegrees: 3 },

  mirror: {
    /** A mirrored world must be this much likelier, and add this share to the log likelihood. */
    leastOdds: 1000,
    leastGain: 0.1,
    iterations: 2000,
    /** A model that fits every match with less noise than this, in px, leaves nothing to explain. */
    quietNoise: 1,
  },
};

/** An error with one residual is a distance from a line, and any other is one from a point. */
export const kindOfError = (dimensions: number): 'line' | 'point' => (dimensions === 1 ? 'line' : 'point');
