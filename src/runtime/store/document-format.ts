// A JSON document that says what it is and which version of its format it has.
import { InputError, quote } from '../../engine/errors.js';

export type Fields = Readonly<Record<string, unknown>>;

export interface DocumentFormat<Content extends object> {
  /** Written in the file as `format`, such as `timekeeper-settings`. */
  readonly name: string;
  readonly version: number;
  readonly maxBytes: number;
  /** Checks the fields other than `format` and `version`, and throws an InputError if they will not do. */
  parse(fields: Fields, version: number): Content;
}

export interface Envelope {
  readonly version: number;
  readonly fields: Fields;
}

const MAX_DEPTH = 32;

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function isTooDeep(value: unknown, depth = 0): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return depth >= MAX_DEPTH || Object.values(value).some((inner) => isTooDeep(inner, depth + 1));
}

async function textOf(bytes: Uint8Array): Promise<string> {
  const text = Buffer.from(bytes).toString('utf8');
  // The box's own files are plain UTF-8, and it starts sooner without loading the tables of other encodings.
  if (!/^\ufeff|[\0\ufffd]/.test(text)) return text;
  return (await import('../../media/text/decode.js')).decodeText(bytes);
}

async function parseEdited(text: string): Promise<unknown> {
  const { lineOfFault, strictJsonOf } = await import('../../media/text/json.js');
  const strict = strictJsonOf(text);
  try {
    return JSON.parse(strict);
  } catch {
    // The parser's own message can quote the file, which may hold secrets.
    throw new InputError(`it is not valid JSON at line ${lineOfFault(strict)}`);
  }
}

async function parseJson(text: string): Promise<unknown> {
  if (text.trim() === '') throw new InputError('it is empty');
  try {
    return JSON.parse(text);
  } catch {
    return parseEdited(text);
  }
}

/** Reads a document in any encoding that an editor saves. Throws an InputError whose message starts with "it". */
export async function openEnvelope(bytes: Uint8Array, expected: DocumentFormat<object>): Promise<Envelope> {
  if (bytes.length > expected.maxBytes) throw new InputError(`it is larger than ${expected.maxBytes} bytes`);
  const json = await parseJson(await textOf(bytes));
  if (!isFields(json)) throw new InputError('it is not a JSON object');
  if (isTooDeep(json)) throw new InputError(`it is nested more than ${MAX_DEPTH} deep`);
  const { format, version, ...fields } = json;
  if (format !== expected.name) {
    const found = typeof format === 'string' ? quote(format) : 'missing';
    throw new InputError(`its "format" is ${found}, and should be "${expected.name}"`);
  }
  const number = typeof version === 'string' ? Number(version) : version;
  if (typeof number !== 'number' || !(number >= 1)) throw new InputError('its "version" is not a number from 1 up');
  return { version: number, fields };
}

export function formatDocument<Content extends object>(format: DocumentFormat<Content>, content: Content): string {
  return `${JSON.stringify({ format: format.name, version: format.version, ...content }, null, 2)}\n`;
}
