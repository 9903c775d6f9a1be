import type { Dialect } from "../../render/escape.ts";
import { loadLibrary } from "../../util/package.ts";

const NUMBER = /^[ \t]*\d+(?=[.)][ \t])/gm;

/**
 * Whether `old` is `wanted` after a Markdown formatter: the padding, bullets, emphasis marks,
 * escapes or line breaks may differ, but both render to the same HTML.
 */
export function isReformatted(old: string, wanted: string, { markdown, mdx }: Dialect): boolean {
  if (!markdown || old.length > wanted.length * 4) return false;
  // The parser is slow to load, so compare the letters first. In MDX, a lost escape matters too.
  const letters = (text: string): string =>
    (mdx ? text.replace(/\\[{<]/g, "x") : text).replace(NUMBER, "").replace(/[^a-z\d]+/gi, "");
  if (letters(old) !== letters(wanted)) return false;
  const [numbers, right] = [old, wanted].map((text) => (text.match(NUMBER) ?? []).map(Number));
  if (new Set(numbers).size > 1 && `${numbers}` !== `${right}`) return false;

  const MarkdownIt = loadLibrary<typeof import("markdown-it").default>("markdown-it");
  const parser = new MarkdownIt({ html: true });
  const page = (text: string): string =>
    parser
      .render(text.normalize("NFC").replace(/^[ \t]+(?=<|\/?>|[a-z]+=")/gm, ""))
      .replace(/\s+/g, " ")
      .replace(/ ?(\/?>|<) ?/g, "$1");
  return page(old) === page(wanted);
}
