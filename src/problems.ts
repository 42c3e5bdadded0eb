export * from '@geom/problems';
