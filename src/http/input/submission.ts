/** A body or query on its way to the validation pipe. */
export class Submission {
  constructor(
    readonly fields: unknown,
    /** Forms and queries have only text, from which numbers and flags must be read. */
    readonly textual: boolean,
    /** The body as sent, if opening its `resource` left keys behind that a free-form document would keep. */
    readonly whole?: Record<string, unknown>,
  ) {}
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return (
    typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof InlineFile)
  );
}

/** A file sent inside a request, in whichever of the accepted forms. */
export class InlineFile {
  // Private, so that code which walks a body does not walk the bytes.
  readonly #bytes: Buffer;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  get bytes(): Buffer {
    return this.#bytes;
  }
}
