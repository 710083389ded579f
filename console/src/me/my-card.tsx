export function MyCard(_: { me: unknown }): null { return null; }
