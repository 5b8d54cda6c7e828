// Compares the library with vtc, an independent one, on random sums. Needs vtc, and as `python3` a Python up to 3.10.
// Usage: node bench/toolkit/arithmetic.mjs [CASES] [SEED]
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { Fraction, RATES, Timecode } from '../../dist/index.js';

const [numRuns = 100_000, seed = 1] = process.argv.slice(2).map(Number);

const OPERATIONS = {
  parse: (a, _b, _factor, options) => Timecode.parse(`${a}`, a.rate, options),
  add: (a, b, _factor, options) => a.add(b, options),
  subtract: (a, b, _factor, options) => a.subtract(b, options),
  multiply: (a, _b, factor, options) => a.multiply(factor, options),
  divide: (a, _b, factor) => a.divide(factor),
  remainder: (a, _b, factor) => a.divrem(Fraction.from(factor).numerator).remainder,
  convert: (a, b, _factor, options) => a.convert(b.rate, options),
  rebase: (a, b) => a.rebase(b.rate),
  min: (a, b) => Timecode.min(a, b),
};

// vtc has no 30df.
const anyRate = fc.constantFrom(...Object.values(RATES).filter(({ name }) => name !== '30df'));
const anyTime = fc
  .tuple(fc.integer({ min: -5e6, max: 5e6 }), anyRate)
  .map(([frames, rate]) => Timecode.fromFrames(frames, rate));
const term = fc.integer({ min: 1, max: 1001 });
const anyFactor = fc.tuple(term, term).map((terms) => terms.join('/'));
const cases = fc.sample(fc.tuple(fc.constantFrom(...Object.keys(OPERATIONS)), anyTime, anyTime, anyFactor), {
  numRuns,
  seed,
  unbiased: true,
});

const plain = ({ numerator, denominator, drop }) => [numerator, denominator, drop];
const questions = cases.map(([operation, a, b, factor]) =>
  JSON.stringify({
    operation,
    a: a.frames,
    label: a,
    rate: plain(a.rate),
    b: b.frames,
    otherRate: plain(b.rate),
    factor,
  }),
);
const script = fileURLToPath(new URL('vtc-answers.py', import.meta.url));
const answers = execFileSync('python3', [script], {
  input: questions.join('\n'),
  encoding: 'utf8',
  maxBuffer: 2 ** 30,
}).split('\n');

const forms = (time) => [time.frames, `${time}`, time.format('runtime'), `${time.premiereTicks}`, time.format('feet')];
const FORM_NAMES = ['frames', 'label', 'runtime', 'ticks', 'feet'];

function verdict([operation, a, b, factor], answer) {
  if (typeof answer === 'string') {
    const exists = operation === 'parse' && a.rate.drop && a.parts.seconds > 0;
    return exists ? 'vtc refuses the first labels of each second, not only of the minute' : 'UNEXPLAINED refusal';
  }
  const theirs = answer.forms;
  const exact = OPERATIONS[operation](a, b, factor, { round: 'off' });
  const rounded = OPERATIONS[operation](a, b, factor);
  const isTie =
    exact.exactFrames.denominator === 2n && theirs[0] % 2 === 0 && Math.abs(theirs[0] - rounded.frames) === 1;
  const ours = forms(isTie ? Timecode.fromFrames(theirs[0], exact.rate) : rounded);
  const differing = FORM_NAMES.filter((_, i) => ours[i] !== theirs[i]).join();
  if (differing === '') return isTie ? 'exactly half a frame: vtc rounds to even' : 'the same';
  if (differing === 'label' && exact.rate.drop && !answer.readsBack)
    return 'vtc prints a drop-frame label that it does not read back as that frame';
  return `UNEXPLAINED ${differing} at ${exact.rate.name}`;
}

const tally = new Map();
cases.forEach((sum, i) => {
  const key = verdict(sum, JSON.parse(answers[i]));
  if (!tally.has(key) && key.startsWith('UNEXPLAINED')) console.log(`${key}: ${questions[i]} gave ${answers[i]}`);
  tally.set(key, (tally.get(key) ?? 0) + 1);
});
for (const [key, count] of tally) console.log(`${count} ${key}`);
process.exitCode = [...tally.keys()].some((key) => key.startsWith('UNEXPLAINED')) ? 1 : 0;
