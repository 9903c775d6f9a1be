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
 * Asks the forge until it is done or fails. Each answer goes into the cache at once, so a run
 * that is cut short loses none. This is the only way to the network: import it late.
 */
export async function askForge(
  questions: readonly AccountQuery[],
  { forge, cache, reporter }: { forge: ForgeProject; cache: UserCache; reporter: Reporter },
): Promise<AccountResults> {
  // Where requests are scarce, they go first to those whom no noreply address explains.
  const ordered = questions.toSorted((a, b) => Number(Boolean(a.hint)) - Number(Boolean(b.hint)));
  const answers = new Map<string, AccountResult>();
  let done = 0;
  let problem: string | undefined;
  const endpoint = await endpointOf(forge);
  const { token, tokenHint } = endpoint;
  const faster = token ? "" : ` To give a token, ${tokenHint}.`;
  const ifInterrupted = `interrupted. The answers so far are kept; run again at any time to go on.${faster}`;
  const total = `${questions.length} addresses`;
  const show = (): void =>
    reporter.progress(`asking ${siteName(forge)}: ${done} of ${total}`, ifInterrupted);
  try {
    show();
    for await (const batch of askWhereItIs(ordered, forge, { endpoint, reporter })) {
      const sure = new Map<string, AccountResult>();
      for (const [{ hash }, answer] of batch) if (answer !== undefined) sure.set(hash, answer);
      for (const [hash, answer] of sure) answers.set(hash, answer);
      problem = cache.add(sure) ?? problem;
      done += batch.length;
      show();
    }
  } catch (error) {
    if (!(error instanceof ForgeFailure)) throw error;
    const left = counted(questions.length - answers.size, "address", "addresses");
    problem = `${siteName(forge)} ${error.message}${done === 0 ? adviceOnPlace(forge) : ""} Going on with what is known; the next run asks about ${left}.`;
  } finally {
    reporter.progress(undefined);
  }
  if (problem) reporter.warn(problem);
  return answers;
}

/** Tries each way to read the remote's path, until one leads to the API. */
async function* askWhereItIs(
  questions: readonly AccountQuery[],
  forge: ForgeProject,
  { endpoint, reporter }: { endpoint: Endpoint; reporter: Reporter },
): Replies {
  let failure: NoApi | undefined;
  for (const place of [forge, ...forge.otherwise.map((other) => ({ ...forge, ...other }))]) {
    const own = place === forge ? endpoint : await endpointOf(place);
    if (failure && own.rest === endpoint.rest) break;
    const http = new Http(place, own, reporter);
    let hasAnswered = false;
    try {
      for await (const batch of forgeOf(place.kind).ask(questions, place, http)) {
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

/** Where the address of a self-hosted server may be the cause. */
function adviceOnPlace(forge: ForgeProject): string {
  const { label, tokens } = forgeOf(forge.kind);
  if (forgeAt(forge.host) || forge.from === "variable") return "";
  const [variable] = tokens.hostVariables;
  return ` If the project's ${label} has another address, port or path, set ${variable} to its URL.`;
}
