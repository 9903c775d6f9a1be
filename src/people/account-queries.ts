import type { AccountQuery } from "../forge/account-result.ts";
import { noreplyAccount } from "../forge/accounts.ts";
import { addressHash } from "../util/text/hash.ts";
import type { Person } from "./select.ts";

/** One query for each commit address. The forge is not asked about bots and ignored people. */
export function accountQueriesFor(people: readonly Person[]): AccountQuery[] {
  const queries = new Map<string, AccountQuery>();
  for (const person of people) {
    const rule = person.excluded?.rule;
    if (rule && !["limit", "minCommits", "since"].includes(rule)) continue;
    for (const { forgeAddress: address, authored, first } of person.aliases) {
      const earlier = queries.get(address);
      if (!address || (earlier && !(earlier.coAuthor && authored))) continue;
      queries.set(address, {
        address,
        hash: addressHash(address),
        // The oldest commit is the likeliest to have been pushed.
        commit: (authored ?? first).id,
        coAuthor: !authored,
        hint: noreplyAccount(address),
        wantsName: person.nameFrom === "forge" || !person.name.includes(" "),
      });
    }
  }
  return [...queries.values()];
}
