/** The marker colours of Avid, Premiere and Resolve, and those that people type. */
const NAMED: Readonly<Record<string, string>> = {
  amber: '#ffbf00',
  black: '#000000',
  blue: '#0000ff',
  brown: '#8b4513',
  cocoa: '#7b5141',
  cream: '#fffdd0',
  cyan: '#00ffff',
  denim: '#1560bd',
  forest: '#228b22',
  fuchsia: '#ff00ff',
  gold: '#ffd700',
  gray: '#808080',
  green: '#00ff00',
  grey: '#808080',
  lavender: '#b57edc',
  lemon: '#fff44f',
  magenta: '#ff00ff',
  mint: '#98ff98',
  orange: '#ffa500',
  pink: '#ff69b4',
  purple: '#800080',
  red: '#ff0000',
  rose: '#ff66aa',
  sand: '#c2b280',
  sky: '#87ceeb',
  teal: '#008080',
  violet: '#8f00ff',
  white: '#ffffff',
  yellow: '#ffff00',
};

export function namedColour(word: string): string | undefined {
  const name = word.toLowerCase();
  return Object.hasOwn(NAMED, name) ? NAMED[name] : undefined;
}

/** `#rrggbb` from a name or hex digits; empty for no text; undefined for anything else. */
export function parseColour(text: string): string | undefined {
  if (text === '') return '';
  if (/^#[0-9a-f]{3}$/i.test(text)) return text.replace(/\w/g, '$&$&');
  return /^(#|0x)?[0-9a-f]{6}$/i.test(text) ? `#${text.slice(-6)}` : namedColour(text);
}
