import { isRecord } from "../../util/collections.ts";
import type { AccountQuery } from "../account-result.ts";
import type { Account, Forge, ForgeProject, Replies } from "../forge.ts";
import type { Http } from "../http.ts";
import { ANY_SITE, urlOf } from "../remote/site.ts";
import { accountOf, dig, inBatches, ownHint, unexpected } from "../replies.ts";

// Without a token, a request's complexity is limited to 200. A commit costs 8, or 18 by its tree.
const BATCH_SIZE = { byCommit: 15, byTree: 10 };
const AUTHOR = "author { id username name bot }";
const NO_COMMIT_FIELD = /field ['"]commit['"]/i;
const NOREPLY = /^(\d+)-([\w.-]+(?:\[bot\])?)@users\.noreply\.([a-z\d.-]+)$/i;

export const gitlab: Forge<"gitlab"> = {
  kind: "gitlab",
  label: "GitLab",
  hosts: ["gitlab.com"],
  hasSubgroups: true,
  api: (project) => `${urlOf(project)}/api/v4`,
  tokens: {
    scheme: "Bearer",
    variables: ["GITLAB_TOKEN", "GITLAB_ACCESS_TOKEN"],
    hostVariables: ["GITLAB_HOST", "CI_SERVER_URL"],
  },
  noreplyAccount(address) {
    const [, id, login, host] = NOREPLY.exec(address) ?? [];
    return login && host ? { forge: "gitlab", host: host.toLowerCase(), id, login } : undefined;
  },
  pictureUrl: ({ id, ...site }) =>
    id ? `${urlOf(site)}/uploads/-/system/user/avatar/${encodeURIComponent(id)}/avatar.png` : "",
  picturePatterns: [new RegExp(String.raw`${ANY_SITE}/uploads/-/system/user/avatar/(?<id>\d+)/`)],
  // The users that stand for the access tokens of projects and groups.
  bots: { addressPattern: /^(?:project|group)_?\d+_bot\w*@/ },
  madeByButton: ({ message }) => /^See merge request \S*(?:!|\/merge_requests\/)\d+/m.test(message),
  ask,
};

async function* ask(queries: readonly AccountQuery[], forge: ForgeProject, http: Http): Replies {
  const byCommit = (query: AccountQuery): boolean => Boolean(forge.project) && !query.coAuthor;
  let viaTree = false;
  async function* askBatch(batch: readonly AccountQuery[]): Replies {
    const variables = { path: forge.project };
    const { data, errors } = await http.graphql(graphqlFor(batch, viaTree), variables);
    if (!viaTree && errors.some(({ message }) => NO_COMMIT_FIELD.test(String(message)))) {
      viaTree = true;
      return;
    }
    const [error] = errors;
    const repository = dig(data, "project", "repository");
    if (!isRecord(repository)) {
      if (error) throw http.failureFor(error);
      const hidden = repository === null || dig(data, "project") === null;
      throw hidden ? http.missingProject() : unexpected();
    }
    yield batch.map((query, at) => {
      const commit = dig(repository[`c${at}`], ...(viaTree ? ["lastCommit"] : []));
      // For an empty commit or a merge, `lastCommit` is another commit, with another author.
      const isOwn = (dig(commit, "sha") ?? query.commit) === query.commit;
      const author = isOwn ? dig(commit, "author") : undefined;
      if (isRecord(author)) return [query, gitlabAccount(author, forge)];
      return [query, author === null && !error ? null : undefined];
    });
    if (error) throw http.failureFor(error);
  }
  const maxSize = (): number => (viaTree ? BATCH_SIZE.byTree : BATCH_SIZE.byCommit);
  yield* inBatches(queries.filter(byCommit), maxSize, askBatch);
  for (const query of queries)
    if (!byCommit(query)) yield [[query, await askWithoutCommit(query, http)]];
}

/** Older servers lack `commit(ref:)`, hence `viaTree`. Commit ids are hex, so need no escaping. */
function graphqlFor(batch: readonly AccountQuery[], viaTree: boolean): string {
  const fields = batch.map(({ commit }, at) =>
    viaTree
      ? `c${at}: tree(ref: "${commit}") { lastCommit { sha ${AUTHOR} } }`
      : `c${at}: commit(ref: "${commit}") { ${AUTHOR} }`,
  );
  return `query($path: ID!) { project(fullPath: $path) { repository { ${fields.join(" ")} } } }`;
}

async function askWithoutCommit(query: AccountQuery, http: Http): Promise<Account | undefined> {
  const { address } = query;
  const hint = ownHint(query, http.project);
  const user = async (id: unknown): Promise<unknown> =>
    (await http.get(`/users/${encodeURIComponent(String(id))}`, [404])).json;
  const search = async (parameters: string): Promise<unknown[]> => {
    const { json } = await http.get(`/users?${parameters}`);
    if (!Array.isArray(json)) throw unexpected();
    return json;
  };

  let found: unknown;
  if (hint && http.endpoint.token) {
    found = await user(hint.id);
  } else if (hint) {
    const users = await search(`username=${encodeURIComponent(hint.login)}`);
    found = users.find((candidate) => String(dig(candidate, "id")) === hint.id);
  } else if (http.endpoint.token) {
    // The search also matches names loosely, so only the profile's own address is proof.
    const [candidate] = await search(`search=${encodeURIComponent(address)}`);
    const profile = candidate && (await user(dig(candidate, "id")));
    if (String(dig(profile, "public_email")).toLowerCase() === address) found = profile;
  }
  return isRecord(found) ? gitlabAccount(found, http.project) : undefined;
}

function gitlabAccount(user: Record<string, unknown>, forge: ForgeProject): Account {
  const { username: login, name } = user;
  // GraphQL gives "gid://gitlab/User/7" where the REST API and noreply addresses give 7.
  const id = /(?:^|\/)(\d+)$/.exec(String(user.id))?.[1];
  return accountOf(forge, { id, login, name, bot: user.bot === true });
}
