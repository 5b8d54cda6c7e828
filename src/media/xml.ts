import { XMLParser } from 'fast-xml-parser';
import { InputError } from '../engine/errors.js';

/** Each child is a list under its name, each attribute text under `@name`, and the element's own text is `#text`. */
export type XmlElement = Record<string, unknown>;

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const REFERENCE = /&(amp|lt|gt|quot|apos|#\d{1,7}|#x[\da-fA-F]{1,6});/g;

// Entities that a document defines for itself can expand without limit, so only the standard ones are read.
const parser = new XMLParser({
  ignoreAttributes: false,
  attributeNamePrefix: '@',
  removeNSPrefix: true,
  parseTagValue: false,
  processEntities: false,
  alwaysCreateTextNode: true,
  isArray: (_name, _path, _isLeaf, isAttribute) => !isAttribute,
});

export function parseXml(text: string): XmlElement {
  try {
    return parser.parse(text);
  } catch {
    throw new InputError('its XML is damaged');
  }
}

export function childrenOf(element: XmlElement | undefined, name: string): XmlElement[] {
  const children = element?.[name];
  return Array.isArray(children) ? children : [];
}

export function childOf(element: XmlElement | undefined, name: string): XmlElement | undefined {
  return childrenOf(element, name)[0];
}

function characterOf(reference: string, name: string): string {
  const code = Number(name.replace('#', '0'));
  return ENTITIES[name] ?? (code <= 0x10ffff ? String.fromCodePoint(code) : reference);
}

/** The text of a child, or of an attribute if `name` starts with `@`. Undefined if it is absent or empty. */
export function textOf(element: XmlElement | undefined, name: string): string | undefined {
  const text = name.startsWith('@') ? element?.[name] : childOf(element, name)?.['#text'];
  return typeof text === 'string' && text ? text.replace(REFERENCE, characterOf) : undefined;
}
