/** Past these, memory and the cubic cost of bundle adjustment make another tool the better one. */
export const reconstructionLimits = { views: 2000, keypoints: 20_000_000 } as const;
