// Usage: node packaging/stage.mjs ROOT ARCH
// Lays the built firmware out under ROOT, for the image and for the Debian package. ARCH is arm64 or x64.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, mkdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { root } from '../scripts/tools.mjs';

const ELF_MACHINES = { arm64: 183, x64: 62 };
const HOME = 'usr/lib/timekeeper';
const COMMANDS = { timekeeper: 'dist/cli.js', 'timekeeper-acceptance': 'test/hil/acceptance/main.mjs' };
/** The overlay makes the first two needless, and rpio holds GPL code. The last is for compiling. */
const LEFT_OUT = /node_modules\/(alsa-capture|rpio|node-api-headers|@types\/[^/]+)$/;
const NOT_RUN =
  /(^|\/)(node_modules|prebuilds|obj\.target|\.deps|\.github)$|\.(map|[cm]?ts|[cho]|cc|cpp|mk)$|(?<!licen[cs]e)\.md$/i;
/** Each is loaded from the first of its paths that exists, as its own loader does. */
const addonsFor = (arch) => [
  ['dist/native/timekeeper.node'],
  ['node_modules/i2c-bus/build/Release/i2c.node'],
  ['build/Release/midi.node', `prebuilds/midi-linux-${arch}/node-napi-v7.node`].map(
    (path) => `node_modules/@julusian/midi/${path}`,
  ),
  ['build/Release/bindings.node', `prebuilds/linux-${arch}/${serialPrebuild(arch)}`].map(
    (path) => `node_modules/@serialport/bindings-cpp/${path}`,
  ),
];
const serialPrebuild = (arch) => `@serialport+bindings-cpp.${arch === 'arm64' ? 'armv8.' : ''}glibc.node`;

function checkedAddon(paths, arch) {
  const path = paths.find((each) => existsSync(join(root, each)));
  if (!path) throw new Error(`${paths[0]} was not built; it needs a C++ compiler and the ALSA headers`);
  const bytes = readFileSync(join(root, path));
  if (bytes.readUInt16LE(18) !== ELF_MACHINES[arch]) throw new Error(`${path} was not built for ${arch}`);
  if (path.startsWith('dist') && !bytes.includes('pcmOpen')) throw new Error(`${path} was built without ALSA`);
  return path;
}

function runtimePackages() {
  const { packages } = JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8'));
  const isWanted = (path) => path && !packages[path].dev && !LEFT_OUT.test(path) && existsSync(join(root, path));
  return Object.keys(packages).filter(isWanted);
}

function stage(target, arch) {
  if (!(arch in ELF_MACHINES)) throw new Error(`there is no package for ${arch}; use a 64-bit system`);
  const addons = addonsFor(arch).map((paths) => checkedAddon(paths, arch));
  const copy = (from, to, filter) => cpSync(join(root, from), join(target, to), { recursive: true, filter });
  rmSync(join(target, HOME), { recursive: true, force: true });
  for (const path of ['package.json', 'LICENSE', 'dist', 'test/hil/acceptance', ...runtimePackages()]) {
    const isRun = (file) => !NOT_RUN.test(relative(join(root, path), file)) && !file.endsWith('.node');
    copy(path, join(HOME, path), isRun);
  }
  for (const path of addons) copy(path, join(HOME, path));

  mkdirSync(join(target, 'usr/bin'), { recursive: true });
  for (const [name, path] of Object.entries(COMMANDS)) {
    chmodSync(join(target, HOME, path), 0o755);
    rmSync(join(target, 'usr/bin', name), { force: true });
    symlinkSync(`../lib/timekeeper/${path}`, join(target, 'usr/bin', name));
  }
  copy('packaging/system/timekeeper.service', 'usr/lib/systemd/system/timekeeper.service');
  copy('packaging/system/60-timekeeper.rules', 'usr/lib/udev/rules.d/60-timekeeper.rules');
  copy('board/config.txt', 'usr/share/timekeeper/config.txt');
  mkdirSync(join(target, 'usr/share/timekeeper/overlays'), { recursive: true });
  for (const name of ['timekeeper', 'timekeeper-tft']) {
    const output = join(target, `usr/share/timekeeper/overlays/${name}.dtbo`);
    execFileSync('dtc', ['-q', '-@', '-O', 'dtb', '-o', output, join(root, `board/overlays/${name}.dts`)]);
  }
}

try {
  stage(...process.argv.slice(2));
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
}
