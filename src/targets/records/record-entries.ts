import type { Entry, Shown } from "../../matching/entry.ts";
import { idsFrom } from "../../matching/ids.ts";
import { distinctKeys, type KeyedRecord } from "../../syntax/merge.ts";
import type { SequenceItem } from "../../syntax/sequence-span.ts";
import { cleanText } from "../../util/text/clean.ts";
import { fold, words } from "../../util/text/fold.ts";
import type { Scheme } from "./file-kind.ts";

/** One item of a list in JSON or YAML. */
export interface DataEntry extends Entry, KeyedRecord {
  item: SequenceItem;
}

export function entriesOf(items: readonly SequenceItem[], scheme: Scheme): DataEntry[] {
  const entries = items.map((item) => entryOf(item, scheme));
  const keys = distinctKeys(entries.map(({ key }) => key));
  return entries.map((entry, at) => ({ ...entry, key: keys[at] ?? "" }));
}

export function entryOf(item: SequenceItem, scheme: Scheme): DataEntry {
  const { name: parts, email, alias, ...ids } = scheme.describe(item.value);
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
    // Comments above it, without the layout that depends on its place.
    raw: `${item.gap?.replace(/[\s,]+/g, "") ?? ""}${item.text}`,
    value: item.value,
    item,
    shown: () => shown,
  };
}

/** YAML makes a number of an alias of digits. */
function textOf(value: unknown): string {
  return typeof value === "string" || typeof value === "number" ? cleanText(String(value)) : "";
}
