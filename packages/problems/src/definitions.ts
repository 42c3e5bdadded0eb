import { eF6 } from './e+f6/problem.ts';
import { eFL7 } from './e+fl7/problem.ts';
import { eFL7Elim } from './e+fl7-elim/problem.ts';
import { e5 } from './e5/problem.ts';
import { fEF6 } from './f+e+f6/problem.ts';
import { fL8 } from './f+l8/problem.ts';
import { f7 } from './f7/problem.ts';
import { h4 } from './h4/problem.ts';
import { lFL9 } from './l+f+l9/problem.ts';
import { p3p } from './p3p/problem.ts';
import { p4pf } from './p4pf/problem.ts';
import { p4pfr } from './p4pfr/problem.ts';
import { pnpCayley } from './pnp-cayley/problem.ts';
import { pnpHesch } from './pnp-hesch/problem.ts';
import { quiver3 } from './quiver3/problem.ts';
import { refractive5 } from './refractive5/problem.ts';
import { rolling5 } from './rolling5/problem.ts';
import { satellite } from './satellite/problem.ts';
import { stitch3 } from './stitch3/problem.ts';

/** The list of problems. The build compiles a kernel for each, and exports the two together under the name here. */
export const definitions = {
  e5,
  f7,
  h4,
  fL8,
  lFL9,
  eF6,
  fEF6,
  eFL7,
  eFL7Elim,
  stitch3,
  satellite,
  p3p,
  pnpHesch,
  pnpCayley,
  p4pf,
  p4pfr,
  rolling5,
  refractive5,
  quiver3,
};
