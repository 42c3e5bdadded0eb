export { type Photograph, readPhotograph } from '@geom/features/node/read-photograph.ts';
