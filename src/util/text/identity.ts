export interface Identity {
  name: string;
  email: string;
}

/** A commit's author, then its co-authors. */
export type Authors = readonly [Identity, ...Identity[]];

// The characters that git trims around a name. A no-break space is part of the name.
const SPACE = " \t\r\n";

/** Splits "Name <email>" as git does, at the first angle brackets. */
export function parseIdentity(text: string): Identity | undefined {
  const open = text.indexOf("<");
  const close = open < 0 ? -1 : text.indexOf(">", open);
  if (close < 0) return undefined;
  let [start, end] = [0, open];
  while (start < end && SPACE.includes(text.charAt(start))) start++;
  while (end > start && SPACE.includes(text.charAt(end - 1))) end--;
  return { name: text.slice(start, end), email: text.slice(open + 1, close) };
}

export function formatIdentity({ name, email }: Identity): string {
  return name ? `${name} <${email}>` : `<${email}>`;
}
