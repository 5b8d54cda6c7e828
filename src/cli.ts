#!/usr/bin/env node
import { runProgram } from './ui/cli/program.js';

await runProgram(process.argv.slice(2));
