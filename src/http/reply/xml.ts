import { create, type XMLElement } from 'xmlbuilder';

const PLAIN_NAME = /^(?!xml)[a-z_][\w.-]*$/i;

/** Lists become `<item>`s, null is `nil="true"`, and a key that is no XML name becomes `<entry key="…">`. */
export function toXml(document: object): string {
  // XML 1.0 has no way to write most control characters.
  const root = create(
    'response',
    { version: '1.0', encoding: 'UTF-8' },
    {},
    { invalidCharReplacement: '\ufffd' },
  );
  fill(root, document);
  return root.end();
}

function fill(element: XMLElement, value: unknown): void {
  if (value === null || value === undefined) {
    element.attribute('nil', 'true');
  } else if (Array.isArray(value)) {
    for (const item of value) fill(element.element('item'), item);
  } else if (typeof value === 'object') {
    for (const [key, child] of Object.entries(value)) {
      fill(PLAIN_NAME.test(key) ? element.element(key) : element.element('entry', { key }), child);
    }
  } else {
    element.text(typeof value === 'string' ? value : JSON.stringify(value));
  }
}
