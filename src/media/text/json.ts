// JSON as people edit it: with comments and trailing commas, or as one object a line.
import { InputError, messageOf } from '../../engine/errors.js';
import { occurrences } from './table.js';

const STRING_OR_COMMENT = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g;
const STRING_OR_LAST_COMMA = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|,(?=\s*[}\]])/g;
const CODE_FENCE = /^```\w*[ \t]*$/gm;
/** The parser quotes the text round a token that it did not expect. */
const QUOTED_TEXT = /, (?:\.\.\.)?"([\s\S]*)"(?:\.\.\.)? is not valid JSON$/;

/** Blanks comments, trailing commas and the fence of a pasted code block, keeping every position. */
export function strictJsonOf(text: string): string {
  const blank = (found: string): string => (found.startsWith('"') ? found : found.replace(/[^\n]/g, ' '));
  return text.replace(CODE_FENCE, blank).replace(STRING_OR_COMMENT, blank).replace(STRING_OR_LAST_COMMA, blank);
}

export function looksLikeJson(text: string): boolean {
  return /^\s*(\{|\[\s*[{\]])/.test(strictJsonOf(text.slice(0, 10_000)));
}

function faultOf(text: string): string {
  try {
    JSON.parse(text);
    return '';
  } catch (error) {
    return messageOf(error);
  }
}

/** From 1. The parser gives no position for an unexpected token, but the shortest start of the text that has one does. */
export function lineOfFault(text: string): number {
  const fault = faultOf(text);
  const quoted = QUOTED_TEXT.exec(fault)?.[1];
  const position = Number(/at position (\d+)/.exec(fault)?.[1] ?? text.trimEnd().length);
  let [sound, faulty] = quoted
    ? [text.indexOf(quoted), text.lastIndexOf(quoted) + quoted.length]
    : [position, position];
  while (faulty - sound > 1) {
    const middle = (sound + faulty) >> 1;
    if (faultOf(text.slice(0, middle)).startsWith('Unexpected token')) faulty = middle;
    else sound = middle;
  }
  return 1 + occurrences(text.slice(0, faulty), '\n');
}

function parseFrom(firstLine: number, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const reason = messageOf(error)
      .replace(QUOTED_TEXT, '')
      .replace(/( in JSON)? at position .*/, '');
    throw new InputError(`line ${firstLine - 1 + lineOfFault(text)}: this is not valid JSON: ${reason}`);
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
