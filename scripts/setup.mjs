// Installs and builds whatever is missing or stale, so that `npm start` and `npm test` need no other step.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { builtStamp, root, run } from './tools.mjs';

const changedMs = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function newestMs(folder) {
  if (!changedMs(folder)) return 0;
  return Math.max(...readdirSync(folder, { recursive: true }).map((path) => changedMs(join(folder, path))));
}

if (changedMs(join(root, 'node_modules', '.package-lock.json')) < changedMs(join(root, 'package-lock.json'))) {
  console.error('Installing packages...');
  run('npm', ['ci', '--include=dev'], { shell: process.platform === 'win32' });
}
if (['src', 'native', 'scripts'].some((folder) => newestMs(join(root, folder)) > changedMs(builtStamp))) {
  console.error('Building...');
  run(process.execPath, ['scripts/build.mjs']);
}
