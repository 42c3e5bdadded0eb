import { notice } from '@geom/report/views/dom.ts';
import { estimateView } from '@geom/report/views/estimate.ts';
import { dataUrlOf, download, type Files, withAdded } from './files.ts';
import type { FieldName, PageData, Reply } from './messages.ts';
import { createRunner } from './runner.ts';

function find<Found extends HTMLElement>(selector: string): Found {
  return document.querySelector(selector) as Found;
}

const { problems, example, workerScript }: PageData = JSON.parse(find('#page-data').textContent);
const form = find<HTMLFormElement>('form');
const problemMenu = find<HTMLSelectElement>('[name=problem]');
const picker = find<HTMLInputElement>('#files');
const downloadButton = find<HTMLButtonElement>('#download');
const inputs = [...form.querySelectorAll<HTMLInputElement>('input[name]')];
const run = createRunner(workerScript);

let files: Files = { matches: new File([example.text], example.name), companions: [], photos: [] };
let latestJob = 0;

async function solve(): Promise<void> {
  const job = ++latestJob;
  const problem = problems[problemMenu.selectedIndex];
  const used = inputs.filter(({ name }) => problem.fields.includes(name as FieldName));
  for (const input of inputs) (input.parentElement as HTMLElement).hidden = !used.includes(input);
  find('#file-name').textContent = [files.matches, ...files.photos].map(({ name }) => name).join(', ');
  showBusy(true);

  const fields = Object.fromEntries(used.map(({ name, value }) => [name, value]));
  const reply = await run({ problem: problem.id, matches: files.matches, companions: files.companions, fields });
  const view = await viewOf(reply);
  if (job !== latestJob) return;

  for (const input of used) input.value ||= reply.fields[input.name as FieldName] ?? '';
  find('#result').replaceChildren(view);
  showBusy(false);
  if ('error' in reply) return;
  downloadButton.disabled = false;
  downloadButton.onclick = () => download(`${files.matches.name.replace(/\.\w+$/, '')}.json`, reply.json);
}

function showBusy(isBusy: boolean): void {
  downloadButton.disabled = true;
  find('#status').textContent = isBusy ? 'Working…' : '';
  find('#result').ariaBusy = String(isBusy);
}

async function viewOf(reply: Reply): Promise<HTMLElement> {
  if ('error' in reply) return notice('failure', 'Cannot use this input', reply.error);
  const photos = await Promise.all(files.photos.map(dataUrlOf));
  const frames = reply.figures.frames.map((frame, image) => ({ ...frame, photo: photos[image] }));
  return estimateView({ ...reply.figures, frames });
}

function addFiles(added: FileList | null | undefined): void {
  if (!added?.length) return;
  const before = files.matches;
  files = withAdded(files, [...added]);
  // The cameras of one file would give a wrong answer, and no error, for the next.
  if (files.matches !== before) for (const input of inputs) input.value = '';
  picker.value = '';
  void solve();
}

form.onsubmit = (event) => {
  event.preventDefault();
  void solve();
};
problemMenu.onchange = () => void solve();
picker.onchange = () => addFiles(picker.files);
document.ondragover = (event) => {
  event.preventDefault();
  form.classList.add('dragging');
};
document.ondragleave = () => form.classList.remove('dragging');
document.ondrop = (event) => {
  event.preventDefault();
  form.classList.remove('dragging');
  addFiles(event.dataTransfer?.files);
};

problemMenu.append(...problems.map(({ id, summary }) => new Option(`${id}: ${summary}`, id)));
form.reset();
problemMenu.value = example.problem;
void solve();
