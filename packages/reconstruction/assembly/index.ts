export { factorise, substitute } from './envelope';
export { eliminatePoints, factorPoints, movePoints } from './schur';
