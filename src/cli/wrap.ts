const HELP_WIDTH = 80;

export type Rows = readonly (readonly [string, string])[];

/** Wraps `text` after `head`, with a hanging indent. A command in backticks is never broken. */
export function wrapText(head: string, text: string, width = HELP_WIDTH): string {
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

/** Lays out two columns, and wraps the second. */
export function columns(rows: Rows, width = HELP_WIDTH): string {
  const left = Math.max(...rows.map(([name]) => name.length));
  return rows.map(([name, text]) => wrapText(`  ${name.padEnd(left)}  `, text, width)).join("\n");
}
