import { measureBundle, sampleApps } from './bundle-sizes.ts';

for (const [name, source] of Object.entries(sampleApps)) {
  const { minifiedKb, gzippedKb } = await measureBundle(source);
  console.log(`${name}: ${minifiedKb.toFixed(0)} kB minified, ${gzippedKb.toFixed(0)} kB gzipped`);
}
