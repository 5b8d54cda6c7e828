// JSON as people edit it: with comments and trailing commas, or as one object a line.
import { InputError, messageOf } from '../../engine/errors.js';
import { occurrences } from './table.js';

const STRING_OR_COMMENT = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g;
const STRING_OR_LAST_COMMA = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|,(?=\s*[}\]])/g;

/** Blanks comments and trailing commas, keeping every position. */
export function strictJsonOf(text: string): string {
  const blank = (found: string): string => (found.startsWith('"') ? found : found.replace(/[^\n]/g, ' '));
  return text.replace(STRING_OR_COMMENT, blank).replace(STRING_OR_LAST_COMMA, blank);
}

export function looksLikeJson(text: string): boolean {
  return /^\s*(\{|\[\s*[{\]])/.test(strictJsonOf(text.slice(0, 10_000)));
}

function parseFrom(firstLine: number, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /at position (\d+)/.exec(messageOf(error))?.[1];
    const known = position !== undefined || !text.includes('\n');
    const place = known ? `line ${firstLine + occurrences(text.slice(0, Number(position)), '\n')}: ` : '';
    throw new InputError(`${place}this is not valid JSON: ${messageOf(error).replace(/\s+/g, ' ')}`);
  }
}

/** One object a line comes back as a list. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const strict = strictJsonOf(text);
    const lines = strict.split('\n').map((line) => line.trim());
    const filled = lines.filter(Boolean);
    if (filled.length < 2 || !filled.every((line) => line.startsWith('{') && line.endsWith('}')))
      return parseFrom(1, strict);
    return lines.flatMap((line, i) => (line ? [parseFrom(i + 1, line)] : []));
  }
}
