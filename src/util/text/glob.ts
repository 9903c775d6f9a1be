const MAX_PATTERNS = 100;

/** Expands "a.{md,rst}" to "a.md" and "a.rst". */
export function expandBraces(pattern: string): string[] {
  const patterns = [pattern];
  for (let at = 0; at < patterns.length && patterns.length < MAX_PATTERNS; ) {
    const [, head, choices, tail] = /^(.*?)\{([^{}]*,[^{}]*)\}(.*)$/.exec(patterns[at] ?? "") ?? [];
    if (choices === undefined) at++;
    else patterns.splice(at, 1, ...choices.split(",").map((choice) => head + choice + tail));
  }
  return patterns;
}

/** A test for a pattern in which `*` stands for any text. It never backtracks. */
export function globMatcher(pattern: string): (text: string) => boolean {
  const [head = "", ...middle] = pattern.split("*");
  const tail = middle.pop();
  if (tail === undefined) return (text) => text === head;
  return (text) => {
    if (!text.startsWith(head) || !text.endsWith(tail)) return false;
    let at = head.length;
    for (const piece of middle) {
      const found = text.indexOf(piece, at);
      if (found < 0) return false;
      at = found + piece.length;
    }
    return at <= text.length - tail.length;
  };
}
