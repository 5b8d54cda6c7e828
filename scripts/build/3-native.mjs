// Builds the optional addon into dist/native/. This also runs alone, when the package is installed.
// CC, CPPFLAGS, CFLAGS and LDFLAGS are honoured, so that it cross-compiles.
import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { root } from '../tools.mjs';

const SOURCES = ['addon.c', 'timing.c', 'descriptor.c', 'udp.c'];
const FLAGS = ['-std=gnu11', '-O2', '-Wall', '-Wextra', '-shared', '-fPIC', '-fvisibility=hidden', '-pthread'];

/** Runs the compiler as make would: the shell splits the variables into words. */
function compiler(args, input = '') {
  const command = '$CC $CPPFLAGS $CFLAGS "$@" $LDFLAGS';
  const env = { ...process.env, CC: process.env.CC || 'cc' };
  return spawnSync('/bin/sh', ['-c', command, 'sh', ...args], { cwd: root, env, input, encoding: 'utf8' });
}

const hasHeader = (name) => compiler(['-fsyntax-only', '-x', 'c', '-'], `#include <${name}>\n`).status === 0;

/** Returns what the user should be told, if anything. */
function buildAddon() {
  const without = 'so the native addon is not built: no audio output, and looser timing. The rest works.';
  if (process.platform !== 'linux') return `this is not Linux, ${without}`;
  if (!hasHeader('sys/timerfd.h')) return `there is no working C compiler (${process.env.CC || 'cc'}), ${without}`;

  const hasAlsa = hasHeader('alsa/asoundlib.h');
  const sources = [...SOURCES, hasAlsa ? 'alsa.c' : 'no-alsa.c'].map((name) => join('native', name));
  const headers = createRequire(import.meta.url)('node-api-headers').include_dir;
  mkdirSync(join(root, 'dist', 'native'), { recursive: true });
  const output = join('dist', 'native', 'timekeeper.node');
  const { status, stderr } = compiler([...FLAGS, '-I', headers, ...sources, '-o', output, '-ldl']);
  process.stderr.write(stderr);
  if (status !== 0) return `the compiler failed, ${without}`;
  return hasAlsa ? null : 'the ALSA headers (libasound2-dev) are missing, so the native addon has no audio.';
}

const note = buildAddon();
if (note) console.error(`note: ${note}`);
