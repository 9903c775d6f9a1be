import type { Alias } from "./aliases.ts";

/** The rules that join two aliases. In a message, the earlier alias follows the rule's words. */
export const JOIN_RULES = {
  address: "the same address as",
  account: "the same forge account as",
  metadata: "the metadata of",
  name: "the same name as",
  machine: "the same user on the same machine as",
  "address as name": "a name that is the address of",
  order: "the same words, in another order, as",
  "middle name": "a middle name more, and the surname in both addresses, with",
  handle: "the same handle as",
  "run together": "a full name that, run together, is a handle, login or mailbox, with",
  "name is login": "a name that is a login, with",
  "name is mailbox": "a name that is a mailbox, with",
  "login is mailbox": "a login that is a mailbox, with",
  "short name": "the same name or a part of it, and a login or mailbox that agrees, with",
} as const;

export type JoinRule = keyof typeof JOIN_RULES;

export interface Join {
  rule: JoinRule;
  /** The later of the two aliases. */
  alias: Alias;
  other: Alias;
}
