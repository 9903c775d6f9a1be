import { lineEnding } from "../util/text/lines.ts";
import { jsoncLibrary, readJsonValue } from "./json-read.ts";
import type { Source } from "./node.ts";
import { type Change, verified } from "./verify.ts";

/** The JSON text with one value set or removed. The rest of the text keeps its layout. */
export function withJsonValue(file: Source, change: Change): string {
  const { applyEdits, modify } = jsoncLibrary();
  const { text } = file;
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0];
  const formatting = {
    insertSpaces: !indent?.includes("\t"),
    tabSize: indent?.length ?? 2,
    eol: lineEnding(text),
  };
  // The library reformats the lines that it touches, which in a one-line file is the whole file.
  const options = indent || !text.includes('"') ? { formattingOptions: formatting } : {};
  const edited = applyEdits(text, modify(text, [...change.keys], change.value, options));
  return verified(file, edited, change, readJsonValue);
}
