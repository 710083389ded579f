import { create, type XMLElement } from 'xmlbuilder';

const PLAIN_NAME = /^(?!xml)[a-z_][\w.-]*$/i;

/** Lists become `<item>`s, null is `nil="true"`, and a key that is no XML name becomes `<entry key="…">`. */
export function toXml(document: object): string {
  const root = create('response', { version: '1.0', encoding: 'UTF-8' });
  // By way of JSON, so that times and absent fields come out alike in both.
  fill(root, JSON.parse(JSON.stringify(document)));
  return root.end();
}

function fill(element: XMLElement, value: unknown): void {
  if (value === null) {
    element.attribute('nil', 'true');
  } else if (Array.isArray(value)) {
    for (const item of value) fill(element.element('item'), item);
  } else if (typeof value === 'object') {
    for (const [key, child] of Object.entries(value)) {
      fill(
        PLAIN_NAME.test(key) ? element.element(key) : element.element('entry', { key: writable(key) }),
        child,
      );
    }
  } else {
    element.text(typeof value === 'string' ? writable(value) : JSON.stringify(value));
  }
}

/** XML 1.0 cannot hold most control characters. xmlbuilder's own replacement eats a neighbour as well. */
function writable(text: string): string {
  return text.replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\ufffd');
}
