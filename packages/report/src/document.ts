import { styleSheet } from './views/style.ts';

/** Data for a page's script. With no "<" left in it, the JSON cannot end its element. */
export function jsonElement(id: string, json: string): string {
  return `<script type="application/json" id="${id}">${json.replaceAll('<', '\\u003c')}</script>`;
}

/** A page whose `script` draws `data`. */
export function pageHtml(title: string, data: object, script: string): string {
  const titleText = title.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  // Seven digits place a point to a hundredth of a pixel.
  const json = JSON.stringify(data, (_, value) =>
    typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(7)) : value,
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>${titleText}</title>
<style>${styleSheet}</style>
</head>
<body>
<main><h1>${titleText}</h1><noscript>This report draws itself with JavaScript.</noscript></main>
${jsonElement('report-data', json)}
<script>${script}</script>
</body>
</html>
`;
}
