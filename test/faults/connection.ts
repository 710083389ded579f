import { once } from 'node:events';
import { connect, type Socket } from 'node:net';

/** The request line and headers, such as `head('GET /health')`. */
export function head(line: string, headers = {}) {
  const all = { host: 'localhost', 'user-agent': 'tests', 'content-type': 'application/json', ...headers };
  return [`${line} HTTP/1.1`, ...Object.entries(all).map((pair) => pair.join(': ')), '', ''].join('\r\n');
}

/** A client that sends exactly the bytes it is given, when it is given them. */
export class Connection {
  received = '';
  /** All that was received. */
  readonly closed: Promise<string>;

  private constructor(readonly socket: Socket) {
    socket.setEncoding('utf8').on('data', (text) => (this.received += text));
    socket.on('error', () => undefined);
    this.closed = new Promise((resolve) => socket.on('close', () => resolve(this.received)));
  }

  static async open(port: number | string, firstBytes = '') {
    const connection = new Connection(connect(Number(port), '127.0.0.1'));
    await once(connection.socket, 'connect');
    await new Promise((resolve) => connection.socket.write(firstBytes, resolve));
    return connection;
  }

  get status() {
    return Number(this.received.split(' ')[1]);
  }
}
