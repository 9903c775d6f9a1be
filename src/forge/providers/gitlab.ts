import { isRecord } from "../../util/collections.ts";
import type { AccountQuery } from "../account-result.ts";
import type { Account, Forge, ForgeProject, Replies } from "../forge.ts";
import type { Http } from "../http.ts";
import { ANY_SITE, urlOf } from "../remote/site.ts";
import { accountOf, dig, inBatches, ownHint, unexpected } from "../replies.ts";

// A query without a token may have a complexity of 200. A commit costs about 8, and 18 by its tree.
const BATCH = { byCommit: 15, byTree: 10 };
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
  machines: { addressPattern: /^(?:project|group)_?\d+_bot\w*@/ },
  madeByButton: ({ message }) => /^See merge request \S*(?:!|\/merge_requests\/)\d+/m.test(message),
  ask,
};

async function* ask(questions: readonly AccountQuery[], forge: ForgeProject, http: Http): Replies {
  const byCommit = (question: AccountQuery): boolean =>
    Boolean(forge.project) && !question.coAuthor;
  let viaTree = false;
  async function* askBatch(batch: readonly AccountQuery[]): Replies {
    const { data, errors } = await http.graphql(queryFor(batch, viaTree), { path: forge.project });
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
    yield batch.map((question, at) => {
      const commit = dig(repository[`c${at}`], ...(viaTree ? ["lastCommit"] : []));
      // The tree of an empty commit, or of a merge, was last changed by another.
      const isOwn = (dig(commit, "sha") ?? question.commit) === question.commit;
      const author = isOwn ? dig(commit, "author") : undefined;
      if (isRecord(author)) return [question, gitlabAccount(author, forge)];
      return [question, author === null && !error ? null : undefined];
    });
    if (error) throw http.failureFor(error);
  }
  const most = (): number => (viaTree ? BATCH.byTree : BATCH.byCommit);
  yield* inBatches(questions.filter(byCommit), most, askBatch);
  for (const question of questions)
    if (!byCommit(question)) yield [[question, await askWithoutCommit(question, http)]];
}

/** Older servers have no `commit(ref:)`. Commit ids are hex digits, so they can stand inline. */
function queryFor(batch: readonly AccountQuery[], viaTree: boolean): string {
  const fields = batch.map(({ commit }, at) =>
    viaTree
      ? `c${at}: tree(ref: "${commit}") { lastCommit { sha ${AUTHOR} } }`
      : `c${at}: commit(ref: "${commit}") { ${AUTHOR} }`,
  );
  return `query($path: ID!) { project(fullPath: $path) { repository { ${fields.join(" ")} } } }`;
}

async function askWithoutCommit(question: AccountQuery, http: Http): Promise<Account | undefined> {
  const { address } = question;
  const own = ownHint(question, http.project);
  const user = async (id: unknown): Promise<unknown> =>
    (await http.get(`/users/${encodeURIComponent(String(id))}`, [404])).json;
  const search = async (query: string): Promise<unknown[]> => {
    const { json } = await http.get(`/users?${query}`);
    if (!Array.isArray(json)) throw unexpected();
    return json;
  };

  let found: unknown;
  if (own && http.endpoint.token) {
    found = await user(own.id);
  } else if (own) {
    const users = await search(`username=${encodeURIComponent(own.login)}`);
    found = users.find((candidate) => String(dig(candidate, "id")) === own.id);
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
