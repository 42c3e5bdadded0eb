export * from '@geom/reconstruction';
