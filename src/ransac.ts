export * from '@geom/ransac';
