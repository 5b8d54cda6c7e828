// Required, because importing a CommonJS package makes Node start a lexer, which every short command would wait for.
import { createRequire } from 'node:module';

const commander: typeof import('commander') = createRequire(import.meta.url)('commander');

export const { Command, CommanderError, InvalidArgumentError, Option } = commander;
