// `calc` on a column of values. Line n of the output answers line n of the input, so it can be pasted beside it.
import { buffer } from 'node:stream/consumers';
import { InputError } from '../../engine/errors.js';
import { decodeText } from '../../media/text/decode.js';
import { checkSize } from '../../media/text/file.js';
import { writeOutput } from './write-output.js';

const LIMIT_BYTES = 64 * 2 ** 20;
const MAX_MESSAGES = 20;
const LINES_PER_WRITE = 4096;

async function* limited(input: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let bytes = 0;
  for await (const chunk of input) {
    bytes += chunk.length;
    checkSize('standard input', bytes, LIMIT_BYTES);
    yield chunk;
  }
}

/** A spreadsheet quotes some cells, and ends a row with separators if its neighbours are empty. */
function cellOf(line: string): string {
  let end = line.length;
  while (end > 0 && ',; \t'.includes(line[end - 1])) end--;
  return line
    .slice(0, end)
    .trim()
    .replace(/^"(.*)"$/, '$1')
    .trim();
}

/** A line that is refused is left empty and named on standard error; the others are still converted. */
export async function convertColumn(convert: (text: string) => string, json: boolean): Promise<void> {
  const text = decodeText(await buffer(limited(process.stdin)));
  const lines = text ? text.replace(/\n$/, '').split('\n') : [];
  let [values, refused] = [0, 0];
  const answer = (cell: string, line: number): string => {
    if (!cell) return '';
    values++;
    try {
      return convert(cell);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (++refused <= MAX_MESSAGES) console.error(`line ${line}: ${error.message}`);
      return json ? JSON.stringify({ line, error: error.message }) : '';
    }
  };
  for (let first = 0; first < lines.length; first += LINES_PER_WRITE) {
    const answers = lines.slice(first, first + LINES_PER_WRITE).map((line, i) => answer(cellOf(line), first + i + 1));
    await writeOutput(`${answers.join('\n')}\n`);
  }
  if (values === 0)
    throw new InputError("give an expression, such as '01:00:00:00 + 90s', or pipe in a column of them");
  if (refused > 0) throw new InputError(`${refused} of ${values} values were refused`);
}
