import type { Entry, Shown } from "../../matching/entry.ts";
import { idsFrom } from "../../matching/ids.ts";
import { type KeyedRecord, withDistinctKeys } from "../../syntax/merge.ts";
import type { SequenceItem } from "../../syntax/sequence-span.ts";
import { cleanText } from "../../util/text/clean.ts";
import { fold, words } from "../../util/text/fold.ts";
import type { FileKind } from "./file-kind.ts";

/** One record of a list in JSON or YAML. */
export interface RecordEntry extends Entry, KeyedRecord {
  item: SequenceItem;
}

export function entriesOf(items: readonly SequenceItem[], fileKind: FileKind): RecordEntry[] {
  return withDistinctKeys(items.map((item) => entryOf(item, fileKind)));
}

export function entryOf(item: SequenceItem, fileKind: FileKind): RecordEntry {
  const { name: parts, email, alias, ...ids } = fileKind.describe(item.value);
  const [address, handle] = [textOf(email).replace(/^mailto:/, ""), textOf(ids.login ?? alias)];
  const name = cleanText(parts.map(textOf).join(" ")) || handle;
  const text = words(fold(name)).join(" ") || fold(name);
  const shown: Shown = {
    label: ids.login && name !== handle ? `${name} (${handle})` : name || address,
    name: fold(name),
    lead: name,
    addresses: address ? [fold(address)] : [],
    handles: handle ? [fold(handle.replace(/^@/, ""))] : [],
    login: ids.login,
  };
  return {
    text,
    key: fold(ids.login ?? "") || text || address || item.text,
    ids: idsFrom({ ...ids, address }),
    // The comments above the record count, but not the spaces and commas around it.
    raw: `${item.gap?.replace(/[\s,]+/g, "") ?? ""}${item.text}`,
    value: item.value,
    item,
    shown: () => shown,
  };
}

/** Accepts numbers too, because YAML reads an alias such as 1234 as a number. */
function textOf(value: unknown): string {
  return typeof value === "string" || typeof value === "number" ? cleanText(String(value)) : "";
}
