import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readMidiLog } from '../../src/media/midi-log.js';
import { formatCsv, unguardCell } from '../../src/media/text/csv.js';
import { decodeText } from '../../src/media/text/decode.js';
import { readTextFile } from '../../src/media/text/file.js';
import { parseJson } from '../../src/media/text/json.js';
import { readTable } from '../../src/media/text/table.js';
import { parseXml, textOf } from '../../src/media/xml.js';
import { scratchFolder } from '../support/cli.js';

const bytes = (text: string) => Buffer.from(text, 'latin1');
const table = (text: string) => readTable(text, (key) => ['starttime', 'name', 'start'].includes(key));
const cells = (text: string) => table(text).rows.map((row) => row.cells);

describe('decoding', () => {
  const text = 'time,name\n1,Début 🎭\n';
  test.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark and CRLF', Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
    ['CR line ends', Buffer.from(text.replaceAll('\n', '\r'))],
    ['UTF-16 LE', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16 BE', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['UTF-16 LE without a mark', Buffer.from(text, 'utf16le')],
    ['UTF-16 BE without a mark', Buffer.from(text, 'utf16le').swap16()],
  ])('reads %s', (_, saved) => expect(decodeText(saved)).toBe(text));

  test.each([
    ['D\xe9but \x96 l\x92\xe9t\xe9 5 \x80', 'Début – l’été 5 €'],
    ['Don\x92t stop', 'Don’t stop'],
    ['Gr\xf6\xdfe \xdcbergang', 'Größe Übergang'],
    ['caf\xe9\xa0cr\xe8me tr\xe8s\xa0l\xe9ger', 'café\u00a0crème très\u00a0léger'],
    ['D\x8ebut', 'Début'],
    ['D\x8ebut r\x8ep\x8etition \x8et\x8e f\x9fr gr\x9a\xa7er', 'Début répétition été für größer'],
    ['cos\xec per\xf2 s\xec c\x9cur \xbfQu\xe9? r\xf8d s\xf8 cr\xe8me', 'così però sì cœur ¿Qué? rød sø crème'],
    ['\x8cwiat\xb3o w\xb3\xb9cz', 'Światło włącz'],
    ['P\xf8\xedli\x9a \x9elu\x9dou\xe8k\xfd', 'Příliš žluťoučký'],
    ['Don\xd5t \xd2stop\xd3', 'Don’t “stop”'],
    ['B\x9fhne gr\x9a\xa7er', 'Bühne größer'],
    [
      '\xcd\xe0\xf7\xe0\xeb\xee \xef\xe5\xf0\xe2\xee\xe3\xee \xe4\xe5\xe9\xf1\xf2\xe2\xe8\xff',
      'Начало первого действия',
    ],
  ])('finds the code page of %j', (saved, expected) => expect(decodeText(bytes(saved))).toBe(expected));

  test('says what to do with a workbook, and refuses other binary files', () => {
    expect(() => decodeText(bytes('PK\x03\x04abc'))).toThrow(/save the sheet as CSV/);
    expect(() => decodeText(Uint8Array.from({ length: 999 }, (_, i) => i * 7))).toThrow(/not a text file/);
  });

  test('refuses a file past the limit, and names a missing one', () => {
    const path = join(scratchFolder(), 'big.csv');
    expect(() => readTextFile(path, 2 ** 20)).toThrow(/big.csv: there is no such file/);
    writeFileSync(path, 'a');
    expect(readTextFile(path, 2 ** 20)).toBe('a');
    truncateSync(path, 2 ** 20 + 1);
    expect(() => readTextFile(path, 2 ** 20)).toThrow(/limit of 1 MiB/);
  });
});

describe('tables', () => {
  test.each([
    'Start Time,Name\n1.5,Go\n',
    'start_time;NAME\n1.5;Go',
    ' START TIME \t name \n\n\t\n1.5\t Go \n',
    'sep=;\nStart Time;Name\n1.5;Go\n',
    'Act one, final\nName\n\nStart Time;Name\n1.5;Go\nStart Time;Name\n',
    '"Start Time", "Name"\n"1.5", "Go"\n,\n',
  ])('reads %j', (text) => {
    expect(table(text).columns).toEqual(['starttime', 'name']);
    expect(cells(text)).toEqual([['1.5', 'Go']]);
  });

  test('keeps line numbers past empty rows and cells of several lines', () => {
    expect(table('sep=,\nname,start\n\n"a\nb",1\nc,2').rows.map((row) => row.line)).toEqual([4, 6]);
    expect(() => table('name,start\na,1\n"b,2\nc,3')).toThrow(/line 3: a quote/);
  });

  test('reads a list without a header', () => {
    expect(cells('01:00:00;00,Start\n01:00:01;00,12" "x"')).toEqual([
      ['01:00:00;00', 'Start'],
      ['01:00:01;00', '12" "x"'],
    ]);
  });
});

describe('writing CSV', () => {
  test('keeps formulas as text and numbers as numbers', () => {
    expect(formatCsv([['=1+1', ' @a', '-x', -2, 'a;=b', null]])).toBe(`'=1+1,' @a,'-x,-2,"a;=b",\r\n`);
  });

  test('any text comes back', () => {
    const text = fc.string({ unit: fc.constantFrom(...`ab'"=-,;\n\t é`) }).map((value) => value.trim());
    fc.assert(
      fc.property(text, (name) => {
        const csv = formatCsv([
          ['start', 'name'],
          [1, name],
        ]);
        expect(unguardCell(cells(decodeText(Buffer.from(csv)))[0][1])).toBe(name);
      }),
    );
  });
});

test.each([
  [
    '{\n"a": 1,\n"b": NaN,\n"c": "a long enough text to be cut"\n}',
    "line 3: this is not valid JSON: Unexpected token 'N'",
  ],
  ['[{},\n{"a": }]', 'line 2: '],
  ['{\n"a": 1\n"b": 2}', 'line 3: '],
  ['{\n"a": [1,\n', 'line 2: '],
])('JSON that is damaged as %j is refused by its line', (text, message) => {
  expect(() => parseJson(text)).toThrow(message);
});

test('JSON may be pasted with its code fence', () => {
  expect(parseJson('```json\n{"a": "```"}\n```\n')).toEqual({ a: '```' });
});

test("XML's numbered characters are read, once", () => {
  expect(textOf(parseXml('<a>Caf&#233;&#x2019;s &amp;#13; &#9999999;</a>'), 'a')).toBe('Café’s &#13; &#9999999;');
});

test.each([
  '// take 2\n{"t": 1, "bytes": [250],}\n\n{"t": 0.5, "bytes": [248]}\n',
  '[\n  {"t": 1, "bytes": [250]},\n  {"t": 0.5, "bytes": [248]}\n]',
])('a MIDI log may be written as %j', (text) => {
  const path = join(scratchFolder(), 'midi.jsonl');
  writeFileSync(path, text);
  expect(readMidiLog(path).map(({ bytes }) => bytes)).toEqual([[248], [250]]);
});

test('spaces after a quoted cell are no part of it, and rows keep their lines under a title', () => {
  const { rows } = table('Act "One"\n\nstart,name\n"1" , "a, b" \n2,"x ""y"" ,z"\n3,"Door" slam\n');
  expect(rows).toEqual([
    { line: 4, cells: ['1', 'a, b'] },
    { line: 5, cells: ['2', 'x "y" ,z'] },
    { line: 6, cells: ['3', '"Door" slam'] },
  ]);
});
