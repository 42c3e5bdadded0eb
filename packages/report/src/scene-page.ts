// The script inside the report of a reconstruction: it draws the data that stands beside it.
import { sceneView } from './views/scene.ts';
import { createViewer } from './views/viewer.ts';

const figures = JSON.parse(document.getElementById('report-data')?.textContent ?? '');
document.querySelector('main')?.append(sceneView(figures, createViewer()));
