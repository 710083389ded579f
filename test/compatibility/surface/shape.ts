/** A list is a union. A string is a key of the surface's `shapes`, or else a plain type such as `null` or `any`. */
export type Shape = string | Shape[] | Form;

export interface Form {
  type?: string;
  /** The only values, if they are listed. */
  values?: unknown[];
  /** Of an object. An optional field's name ends in `?`. */
  fields?: Record<string, Shape>;
  /** Of an array. */
  items?: Shape;
  /** Of anything that a program calls: a route, a function or a command. */
  takes?: Shape;
  gives?: Shape;
  /** JSON Schema's `format`, `pattern`, `maxLength` and the like. */
  rules?: Record<string, any>;
}

/** All that a program can rely on. */
export interface Surface {
  parts: Record<string, Shape>;
  shapes: Record<string, Shape>;
}

export const oneOf = (...values: unknown[]): Form => ({ type: 'string', values });

export const objectOf = (entries: [string, Shape][]): Form => ({ fields: Object.fromEntries(entries) });

export const fieldName = (name: string, isRequired: unknown) => (isRequired ? name : `${name}?`);
