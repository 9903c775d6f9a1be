const HELP_WIDTH = 80;

export type Rows = readonly (readonly [string, string])[];

/** `text` after `head`, with further lines indented as far. A command in backticks stays whole. */
export function hanging(head: string, text: string, width = HELP_WIDTH): string {
  const indent = " ".repeat(head.length);
  const lines: string[] = [];
  for (const word of text.match(/(?:`[^`]*`|\S)+/g) ?? []) {
    const last = lines.at(-1);
    if (last === undefined) lines.push(head + word);
    else if (last.length + 1 + word.length > width) lines.push(indent + word);
    else lines[lines.length - 1] = `${last} ${word}`;
  }
  return lines.join("\n");
}

/** Two columns, of which the second wraps. */
export function columns(rows: Rows, width = HELP_WIDTH): string {
  const left = Math.max(...rows.map(([name]) => name.length));
  return rows.map(([name, text]) => hanging(`  ${name.padEnd(left)}  `, text, width)).join("\n");
}
