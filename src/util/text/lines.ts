/** Lines with their endings, so that joining them gives the text back. */
export function splitLines(text: string): string[] {
  return text.match(/[^\r\n]*(?:\r\n|\n|\r)|[^\r\n]+/g) ?? [];
}

/** The line ending that a text uses first; LF if it has none. */
export function lineEnding(text: string): string {
  return /\r\n|\n|\r/.exec(text)?.[0] ?? "\n";
}

export function isBlank(line: string): boolean {
  return line.trim() === "";
}

/** The text with `lines` added at its end, in its own line ending. */
export function appendLines(text: string, lines: readonly string[]): string {
  const eol = lineEnding(text);
  const closed = text === "" || /[\r\n]$/.test(text) ? text : text + eol;
  return closed + lines.map((line) => line + eol).join("");
}

/** A number with its noun, as in "1 person" and "2 people". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

/** Removes the blank lines at the start and end of a text whose lines end in LF. */
export function withoutBlankEdges(text: string): string {
  const last = text.trimEnd().length;
  if (last === 0) return "";
  const start = text.lastIndexOf("\n", text.length - text.trimStart().length) + 1;
  return text.slice(start, text.indexOf("\n", last) + 1 || undefined);
}

/** Compares texts, ignoring what editors change: line endings, accent form and trailing spaces. */
export function readsTheSame(old: string, wanted: string): boolean {
  if (old === wanted) return true;
  const text = withLineFeeds(old).normalize("NFC");
  const exact = /[ \t]\n/.test(wanted);
  return (exact ? text : text.replace(/(?<![ \t])[ \t]+\n/g, "\n")) === wanted.normalize("NFC");
}

/** The text with every line, the last one too, ended by LF. */
export function withLineFeeds(text: string): string {
  const plain = text.replace(/\r\n?/g, "\n");
  return plain === "" || plain.endsWith("\n") ? plain : `${plain}\n`;
}

/** Ignores CRLF against LF, because core.autocrlf changes line endings on checkout. */
export function sameButForLineEnds(a: Buffer | undefined, b: Buffer | undefined): boolean {
  const text = (bytes?: Buffer): string | undefined =>
    bytes?.toString("latin1").replaceAll("\r\n", "\n");
  return text(a) === text(b);
}

/** Lists at most `most` names for a message, because a first update may add thousands. */
export function someNames(names: readonly string[], most = 10): string {
  const shown = names.slice(0, most).map((name) => (name.includes(",") ? `"${name}"` : name));
  const more = names.length - most;
  return shown.join(", ") + (more > 0 ? ` and ${counted(more, "other")}` : "");
}
