// Writes SVG. All text and every attribute pass through `escape`, so a label can never become markup.
import type { SvgNode } from './peers.js';

type Attributes = Record<string, string | number>;

export const FONT_SIZE = 12;
const TEXT_NODE = 3;

/** Characters that XML 1.0 forbids even as references, lone surrogates among them. */
const FORBIDDEN = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export function escape(content: string): string {
  return content.replace(FORBIDDEN, '\ufffd').replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

/** A hundredth of a pixel is finer than any display. */
const pixels = (value: number): number => Math.round(100 * value) / 100;

/** `inner` is markup already. */
export function element(name: string, attributes: Attributes, inner = ''): string {
  const written = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? pixels(value) : escape(value)}"`,
  );
  return `<${name}${written.join('')}${inner ? `>${inner}</${name}>` : '/>'}`;
}

export function text(content: string, attributes: Attributes): string {
  return element('text', attributes, escape(content));
}

/** An estimate, since no font is at hand. */
export const textWidth = (content: string): number => 0.62 * FONT_SIZE * content.length;

/** The markup of a node that Observable Plot drew, without its style sheet and its surplus digits. */
export function serialize(node: SvgNode): string {
  if (node.nodeType === TEXT_NODE) return escape(node.textContent);
  if (node.localName === 'style') return '';
  const inner = Array.from(node.childNodes, serialize).join('');
  if (node.localName === 'svg') return inner;
  const attributes = Array.from(node.attributes, ({ name, value }): [string, string] => [
    name,
    value.replace(/(\.\d\d)\d+(?![\de])/g, '$1'),
  ]);
  // Sorted, the output does not depend on the order in which the DOM keeps attributes.
  return element(node.localName, Object.fromEntries(attributes.sort()), inner);
}
