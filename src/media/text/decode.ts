// Bytes to text, whichever program and system saved them.
import { analyse } from 'chardet';
import { InputError } from '../../engine/errors.js';

const SAMPLE_BYTES = 4096;

/** What the wrong code page makes of a word: a capital or a sign inside it, or a control character. */
const UNLIKELY = /\p{Ll}(?![A-Z])\p{Lu}|\p{L}[^\p{L} -~’–—…]\p{L}|[\x80-\x9f]/gu;
const NOT_TEXT: readonly (readonly [signature: string, advice: string])[] = [
  ['PK\x03\x04', 'this is a workbook or a zip archive, not text; save the sheet as CSV'],
  ['\xd0\xcf\x11\xe0', 'this is an Office document, not text; save it as CSV'],
  ['%PDF-', 'this is a PDF, not text; export CSV from the program that made it'],
  ['{\\rtf', 'this is rich text; save it as plain text'],
  ['\xff\xfe\0\0', 'this is UTF-32; save it as UTF-8'],
  ['\0\0\xfe\xff', 'this is UTF-32; save it as UTF-8'],
];

function latin1(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
}

function decodeAs(encoding: string, bytes: Uint8Array): string {
  // Unless it streams, Node 20 reads windows-1252 as Latin-1 and loses curly quotes and the euro sign.
  const decoder = new TextDecoder(encoding);
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

function tryDecodeAs(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/** Without a byte-order mark, UTF-16 shows in the zero half of its digits and separators. */
function markedEncoding(head: string): string | undefined {
  if (head.startsWith('\xef\xbb\xbf')) return 'utf-8';
  if (head.startsWith('\xff\xfe')) return 'utf-16le';
  if (head.startsWith('\xfe\xff')) return 'utf-16be';
  const zeros = [0, 0];
  for (let i = 0; i < head.length; i++) if (head[i] === '\0') zeros[i % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) <= head.length / 8) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

/** How much the words look like a Western language. chardet does not know Mac Roman, which Pro Tools writes. */
function westernScore(words: string): number {
  const likely = count(words, /[àáâäãåæçèéêëìíîïñòóôöõøœùúûüß]|(?<=\p{L})’|(?<!\p{L})[“‘–—€£°•¿¡]|[”…](?!\p{L})/gu);
  const capitals = count(words, /(?<!\p{Ll})[ÀÁÄÅÆÇÈÉÍÑÓÖØÚÜ]/gu);
  return 2 * likely + capitals - 3 * count(words, UNLIKELY);
}

/** Polish, Czech and their neighbours share many bytes with Western accents, so they must beat those by two letters. */
function centralScore(words: string): number {
  return 2 * count(words, /[áäéíóôöúüýąćčďęěľłńňőřśšťůűźżž]|(?<!\p{Ll})[ĆČŁŘŚŠŹŻŽ]/gu) - 3 * count(words, UNLIKELY) - 3;
}

/** The code page of text that is not Unicode, judged from its words with a byte past ASCII. */
function legacyEncoding(bytes: Uint8Array): string {
  const words = latin1(bytes)
    .split(/[\0- ,;"]+/)
    .filter((word) => /[\x80-\xff]/.test(word));
  const sample = words.slice(0, SAMPLE_BYTES).join(' ');
  const sampleBytes = Buffer.from(sample, 'latin1');
  // Accents come one or two at a time; other scripts fill whole words.
  if (count(sample, /[\x80-\xff]/g) > 0.55 * count(sample, /[A-Za-z\x80-\xff]/g) && /[\x80-\xff]{3}/.test(sample)) {
    const match = analyse(sampleBytes).find(
      ({ name }) => !name.startsWith('UTF') && tryDecodeAs(name, sampleBytes) !== undefined,
    );
    if (match) return match.name;
  }
  const [windows, mac] = ['windows-1252', 'macintosh'].map((name) => westernScore(decodeAs(name, sampleBytes)));
  if (centralScore(decodeAs('windows-1250', sampleBytes)) > Math.max(windows, mac, 0)) return 'windows-1250';
  return mac > windows ? 'macintosh' : 'windows-1252';
}

/** Text with `\n` line ends and no byte-order mark, from UTF-8, UTF-16 or a Windows or Mac code page. */
export function decodeText(bytes: Uint8Array): string {
  const head = latin1(bytes.subarray(0, SAMPLE_BYTES));
  const refusal = NOT_TEXT.find(([signature]) => head.startsWith(signature));
  if (refusal) throw new InputError(refusal[1]);
  const marked = markedEncoding(head);
  const text = marked
    ? decodeAs(marked, bytes)
    : (tryDecodeAs('utf-8', bytes) ?? decodeAs(legacyEncoding(bytes), bytes));
  const start = text.slice(0, SAMPLE_BYTES);
  if (count(start, /[^\P{Cc}\t\r\n]/gu) > 4 + start.length / 20) throw new InputError('this is not a text file');
  return text.replace(/\r\r?\n|\r/g, '\n');
}

/** Short texts from one binary file, which share an encoding that the file does not name. */
export function decodeFragments(fragments: readonly Uint8Array[]): string[] {
  const all = Buffer.concat(fragments.flatMap((fragment) => [fragment, Uint8Array.of(0x20)]));
  const decoder = new TextDecoder(tryDecodeAs('utf-8', all) === undefined ? legacyEncoding(all) : 'utf-8');
  return fragments.map((fragment) => decoder.decode(fragment, { stream: true }) + decoder.decode());
}
