/** The inner loops of SIFT. Every `usize` is an address or a count of bytes; `src/kernel.ts` has the same list. */
export { describe } from './descriptor';
export { findExtrema } from './extrema';
export { blurAcross, blurDown, halveRow, mixRows, packRow, resampleRow } from './filters';
export { findNeighbours, packDescriptors } from './neighbours';
export { orientationHistogram } from './orientation';
