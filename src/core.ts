export * from '@geom/core';
