import { element, formatNumber, legend } from '@geom/report/views/dom.ts';
import { colours } from '@geom/report/views/style.ts';
import { Editor } from './editor/editor.ts';
import { droppedFolder } from './folder/dropped.ts';
import { Form } from './form.ts';
import type { PageData } from './messages.ts';
import { find, showNotice } from './page.ts';
import { Session } from './session.ts';

const { problems, examples, workerScript }: PageData = JSON.parse(find('#page-data').textContent);
const form = new Form(problems);
const editor = new Editor(find('#panes'));
const session = new Session(form, editor, URL.createObjectURL(new Blob([workerScript], { type: 'text/javascript' })));

function openExample({ files }: PageData['examples'][number]): void {
  const bytesOf = (base64: string): BlobPart => Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  form.chooseDefault();
  void session.add(files.map(({ name, base64 }) => new File([bytesOf(base64)], name)));
}

function addFiles(added: FileList | null | undefined): void {
  if (added?.length) void session.add(Array.from(added));
}

editor.onEdit = () => session.follow();
editor.onDraw = () => {
  const { matches, pending, selected } = editor;
  find('#photos h2').textContent = `${formatNumber(matches.length)} ${matches.length === 1 ? 'match' : 'matches'}`;
  find('#hint').textContent = pending
    ? `Now click the same point in image ${2 - pending.image}.`
    : 'Click a point in both images to add it. Drag one to move it.';
  find<HTMLButtonElement>('#remove').disabled = !pending && !selected;
};
find('#clear').onclick = () => editor.replace([]);
find('#restore').onclick = () => editor.replace(session.pair?.found ?? []);
find('#remove').onclick = () => editor.remove();
find('#photos h2').after(
  legend([
    { symbol: '●', colour: colours.inlier, label: 'inlier' },
    { symbol: '✕', colour: colours.outlier, label: 'outlier' },
  ]),
);

find('form').onsubmit = (event) => {
  event.preventDefault();
  void session.solve();
};
form.menu.onchange = () => void session.solve();

const picker = find<HTMLInputElement>('#files');
picker.onchange = () => {
  addFiles(picker.files);
  picker.value = '';
};
const folderPicker = find<HTMLInputElement>('#folder');
find('#choose-folder').onclick = () => folderPicker.click();
folderPicker.onchange = () => {
  const files = Array.from(folderPicker.files ?? [], (file) => ({ file, name: file.webkitRelativePath || file.name }));
  if (files.length > 0) session.reconstruct(files);
  folderPicker.value = '';
};
document.ondragover = (event) => {
  event.preventDefault();
  find('form').classList.add('dragging');
};
document.ondragleave = () => find('form').classList.remove('dragging');
document.ondrop = (event) => {
  event.preventDefault();
  find('form').classList.remove('dragging');
  const folder = event.dataTransfer && droppedFolder(event.dataTransfer);
  if (!folder) return addFiles(event.dataTransfer?.files);
  folder.then(
    (files) => session.reconstruct(files),
    ({ message }) => showNotice('failure', 'Cannot read this folder', message),
  );
};

for (const example of examples) {
  const button = element('button', '', example.label);
  find('#examples').append(Object.assign(button, { type: 'button', onclick: () => openExample(example) }));
}
openExample(examples[0]);
