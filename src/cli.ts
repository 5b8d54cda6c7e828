#!/usr/bin/env node
// Importing these would also load their stream and promise halves.
const { existsSync } = process.getBuiltinModule('node:fs');
const { createRequire } = process.getBuiltinModule('node:module');

const args = process.argv.slice(2);
// The build joins each command that scripts call in loops into one file; see scripts/build/5-quick-start.mjs.
const quickStart = `./ui/cli/quick-${args[0]}.cjs`;

if (/^[a-z]+$/.test(args[0] ?? '') && existsSync(new URL(quickStart, import.meta.url))) {
  createRequire(import.meta.url)(quickStart);
} else {
  const { runProgram } = await import('./ui/cli/program.js');
  const { loadCommands } = await import('./ui/cli/load-commands.js');
  await runProgram(args, () => loadCommands(args[0]));
}
