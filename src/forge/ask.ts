import type { Reporter } from "../util/reporter.ts";
import { counted } from "../util/text/lines.ts";
import type { AccountQuery, AccountResult, AccountResults } from "./account-result.ts";
import type { UserCache } from "./cache.ts";
import type { ForgeProject, Replies } from "./forge.ts";
import { Http } from "./http.ts";
import { forgeAt, forgeOf } from "./registry.ts";
import { type Endpoint, endpointOf } from "./remote/endpoint.ts";
import { siteName } from "./remote/site.ts";
import { ForgeFailure, NoApi } from "./replies.ts";

/**
 * Asks the forge until it is done or fails. Each result is cached at once, so an interrupted run
 * loses none. This is the only way to the network: import it only when it is needed.
 */
export async function askForge(
  queries: readonly AccountQuery[],
  { forge, cache, reporter }: { forge: ForgeProject; cache: UserCache; reporter: Reporter },
): Promise<AccountResults> {
  // A rate limit may end the run, so addresses that do not spell out an account go first.
  const ordered = queries.toSorted((a, b) => Number(Boolean(a.hint)) - Number(Boolean(b.hint)));
  const results = new Map<string, AccountResult>();
  let done = 0;
  let problem: string | undefined;
  const endpoint = await endpointOf(forge);
  const { token, tokenHint } = endpoint;
  const tokenAdvice = token ? "" : ` To give a token, ${tokenHint}.`;
  const ifInterrupted = `interrupted. The answers so far are kept; run again at any time to go on.${tokenAdvice}`;
  const total = `${queries.length} addresses`;
  const show = (): void =>
    reporter.progress(`asking ${siteName(forge)}: ${done} of ${total}`, ifInterrupted);
  try {
    show();
    for await (const batch of askAtEachBase(ordered, forge, { endpoint, reporter })) {
      const definite = new Map<string, AccountResult>();
      for (const [{ hash }, result] of batch) if (result !== undefined) definite.set(hash, result);
      for (const [hash, result] of definite) results.set(hash, result);
      problem = cache.add(definite) ?? problem;
      done += batch.length;
      show();
    }
  } catch (error) {
    if (!(error instanceof ForgeFailure)) throw error;
    const left = counted(queries.length - results.size, "address", "addresses");
    problem = `${siteName(forge)} ${error.message}${done === 0 ? addressAdvice(forge) : ""} Going on with what is known; the next run asks about ${left}.`;
  } finally {
    reporter.progress(undefined);
  }
  if (problem) reporter.warn(problem);
  return results;
}

/** Tries each split of the remote's path into base and project, until the API responds. */
async function* askAtEachBase(
  queries: readonly AccountQuery[],
  project: ForgeProject,
  { endpoint, reporter }: { endpoint: Endpoint; reporter: Reporter },
): Replies {
  let failure: NoApi | undefined;
  const others = project.otherSplits.map((other) => ({ ...project, ...other }));
  for (const candidate of [project, ...others]) {
    const ownEndpoint = candidate === project ? endpoint : await endpointOf(candidate);
    if (failure && ownEndpoint.rest === endpoint.rest) break;
    const http = new Http(candidate, ownEndpoint, reporter);
    let hasAnswered = false;
    try {
      for await (const batch of forgeOf(candidate.forge).ask(queries, candidate, http)) {
        hasAnswered = true;
        yield batch;
      }
      return;
    } catch (error) {
      if (hasAnswered || !(error instanceof NoApi)) throw error;
      failure ??= error;
    } finally {
      await http.close();
    }
  }
  throw failure;
}

/** Advice for a self-hosted server, whose address we may have guessed wrongly from the remote. */
function addressAdvice(project: ForgeProject): string {
  const { label, tokens } = forgeOf(project.forge);
  if (forgeAt(project.host) || project.from === "variable") return "";
  const [variable] = tokens.hostVariables;
  return ` If the project's ${label} has another address, port or path, set ${variable} to its URL.`;
}
