// Usage: node packaging/debian/build.mjs [FOLDER]
// Packs the built firmware for this computer's architecture and version of Node, and prints the package's path.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { root } from '../../scripts/tools.mjs';

const FILES = {
  'packaging/debian/postinst': 'DEBIAN/postinst',
  'packaging/debian/prerm': 'DEBIAN/prerm',
  'packaging/debian/postrm': 'DEBIAN/postrm',
  'packaging/debian/conffiles': 'DEBIAN/conffiles',
  'packaging/debian/default': 'etc/default/timekeeper',
  'packaging/debian/sysusers.conf': 'usr/lib/sysusers.d/timekeeper.conf',
  'packaging/debian/modules.conf': 'usr/lib/modules-load.d/timekeeper.conf',
  LICENSE: 'usr/share/doc/timekeeper/copyright',
  docs: 'usr/share/doc/timekeeper/manual',
};

const output = (program, ...args) =>
  execFileSync(program, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }).trim();

function controlFile(tree) {
  const { version, engines } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  // i2c-bus loads only in the major version of Node that it was compiled for.
  const major = Number.parseInt(process.versions.node, 10);
  const oldest = engines.node.replace('>=', '');
  const fields = {
    VERSION: version,
    ARCHITECTURE: output('dpkg', '--print-architecture'),
    SIZE: Number.parseInt(output('du', '-sk', tree), 10),
    NODE_FROM: oldest.startsWith(`${major}.`) ? oldest : major,
    NODE_BELOW: major + 1,
    LIBC: output('getconf', 'GNU_LIBC_VERSION').split(' ')[1],
  };
  return readFileSync(join(root, 'packaging/debian/control'), 'utf8').replace(/@(\w+)@/g, (_, name) => fields[name]);
}

function build(tree, folder) {
  output(process.execPath, join(root, 'packaging/stage.mjs'), tree, process.arch);
  for (const [from, to] of Object.entries(FILES)) cpSync(join(root, from), join(tree, to), { recursive: true });
  const control = controlFile(tree);
  writeFileSync(join(tree, 'DEBIAN/control'), control);
  output('chmod', '-R', 'u=rwX,go=rX', tree);
  const field = (name) => new RegExp(`^${name}: (.*)`, 'm').exec(control)[1];
  const path = join(folder, `timekeeper_${field('Version')}_${field('Architecture')}.deb`);
  mkdirSync(folder, { recursive: true });
  output('dpkg-deb', '--root-owner-group', '-Zgzip', '-z6', '--build', tree, path);
  return path;
}

const tree = mkdtempSync(join(tmpdir(), 'timekeeper-deb-'));
try {
  console.log(build(tree, resolve(process.argv[2] ?? '.')));
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
} finally {
  rmSync(tree, { recursive: true, force: true });
}
