export * from '@geom/io';
