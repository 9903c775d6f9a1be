import { isRecord } from "../../util/collections.ts";
import type { AccountQuery, AccountResult } from "../account-result.ts";
import type { Forge, ForgeProject, Replies } from "../forge.ts";
import type { Http } from "../http.ts";
import { ANY_SITE, urlOf, withoutPort } from "../remote/site.ts";
import { accountOf, dig, projectPath, unexpected } from "../replies.ts";

const WITHOUT_DETAILS = "stat=false&files=false&verification=false";

/** Gitea, Forgejo and Codeberg. */
export const gitea: Forge<"gitea"> = {
  kind: "gitea",
  label: "Gitea",
  hosts: ["gitea.com", "codeberg.org"],
  nicknames: { codeberg: "codeberg.org" },
  api: (project) => `${urlOf(project)}/api/v1`,
  tokens: {
    scheme: "token",
    variables: ["GITEA_TOKEN", "FORGEJO_TOKEN"],
    hostVariables: ["GITEA_HOST", "FORGEJO_HOST"],
  },
  pictureUrl: (account, size) =>
    `${urlOf(account)}/user/avatar/${encodeURIComponent(account.login)}/${size}`,
  picturePatterns: [new RegExp(String.raw`${ANY_SITE}/user/avatar/(?<login>[\w.-]+)/-?\d+$`)],
  madeByButton: ({ message }) =>
    /^Merge pull request '.*' \(#\d+\) from |^Reviewed-on: (?:\S+\/pulls\/|#)\d+/m.test(message),
  ask,
};

async function* ask(queries: readonly AccountQuery[], forge: ForgeProject, http: Http): Replies {
  const repository = `/repos/${projectPath(forge)}`;
  let projectSeen = false;
  for (const query of queries) {
    if (!forge.project || query.coAuthor) {
      yield [[query, await askNoreply(query.address, http)]];
      continue;
    }
    const path = `${repository}/git/commits/${query.commit}?${WITHOUT_DETAILS}`;
    const { status, json } = await http.get(path, [404, 422]);
    // An unknown commit and an unknown project both give 404.
    const mayBeMissing = status === 404 && !projectSeen;
    if (mayBeMissing && (await http.get(repository, [404])).status === 404)
      throw http.missingProject();
    projectSeen = true;
    yield [[query, status === 200 ? resultFor(dig(json, "author"), forge) : undefined]];
  }
}

/** A noreply address is `LOGIN@noreply.HOST`. Newer servers add the id before or after a `+`. */
async function askNoreply(address: string, http: Http): Promise<AccountResult | undefined> {
  const [mailbox = "", domain] = address.split("@");
  if (domain !== `noreply.${withoutPort(http.project.host)}`) return undefined;
  const parts = mailbox.split("+");
  const id = parts.length > 1 ? parts.find((part) => /^\d+$/.test(part)) : undefined;
  const login = parts.find((part) => part !== id) ?? "";
  if (!/^\w[\w.-]*$/.test(login)) return undefined;
  const { status, json } = await http.get(`/users/${login}`, [404]);
  const result = status === 200 ? resultFor(json, http.project) : undefined;
  return id === undefined || result?.id === id ? result : undefined;
}

function resultFor(user: unknown, forge: ForgeProject): AccountResult {
  if (user === null) return null;
  if (!isRecord(user) || typeof user.id !== "number") throw unexpected();
  // The server's own users, such as the one for deleted accounts, have ids below 1.
  if (user.id <= 0) return null;
  return accountOf(forge, { id: user.id, login: user.login, name: user.full_name });
}
