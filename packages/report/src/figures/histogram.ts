export interface Histogram {
  thresholdPx: number;
  bins: { from: number; to: number; inliers: number; outliers: number }[];
  /** Rows past the last bin, or with no error because the model cannot see them. */
  beyond: number;
}

const binsPerThreshold = 10;
const thresholdsShown = 3;

/** Counts every given row, however few of them are drawn elsewhere. */
export function errorHistogram(
  errorsPx: readonly (number | null)[],
  rows: { inliers: readonly number[]; outliers: readonly number[] },
  thresholdPx: number,
): Histogram {
  const width = thresholdPx / binsPerThreshold;
  const bins = Array.from({ length: binsPerThreshold * thresholdsShown }, (_, bin) => ({
    from: bin * width,
    to: (bin + 1) * width,
    inliers: 0,
    outliers: 0,
  }));
  let beyond = 0;
  for (const kind of ['inliers', 'outliers'] as const) {
    for (const row of rows[kind]) {
      // Bins hold their upper edge, so that an error equal to the threshold stays on the inliers' side.
      const bin = Math.max(0, Math.ceil((errorsPx[row] ?? Infinity) / width) - 1);
      if (bin < bins.length) bins[bin][kind]++;
      else beyond++;
    }
  }
  return { thresholdPx, bins, beyond };
}
