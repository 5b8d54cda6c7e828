// An expression as operands, operators and parentheses.

type Operator = '+' | '-' | '*' | '/' | '%';
export type Token = { kind: 'operand'; text: string } | { kind: Operator | '(' | '-(' | ')' };

const count = (text: string, character: string): number => text.split(character).length - 1;

/** The tokens of what stands between two operators. Parentheses that pair up inside a file's name stay in it. */
function operandTokens(piece: string): Token[] {
  const [opening, closing]: Token[][] = [[], []];
  let start = 0;
  for (const [bracket] of piece.matchAll(/-?\( ?/gy)) {
    opening.push({ kind: bracket.startsWith('-') ? '-(' : '(' });
    start += bracket.length;
  }
  let text = piece.slice(start);
  for (let spare = count(text, ')') - count(text, '('); spare > 0 && text.endsWith(')'); spare--) {
    closing.push({ kind: ')' });
    text = text.slice(0, -1).trimEnd();
  }
  return [...opening, ...(text ? [{ kind: 'operand', text } as const] : []), ...closing];
}

/**
 * An operator has spaces round it, which tells it from a sign and from the `+` of feet and frames.
 * It counts only where `endsOperand` holds for the two words before it, since a file may be called `Reel 1 - 0001.exr`.
 */
export function tokenise(expression: string, endsOperand: (text: string) => boolean): Token[] {
  const tokens: Token[] = [];
  let words: string[] = [];
  for (const word of expression.trim().split(/\s+/)) {
    if (/^[-+*/%]$/.test(word) && endsOperand(words.slice(-2).join(' '))) {
      tokens.push(...operandTokens(words.join(' ')), { kind: word as Operator });
      words = [];
    } else {
      words.push(word);
    }
  }
  return [...tokens, ...operandTokens(words.join(' '))];
}
