import { obtain, unique } from "../../dist/collections.js";
import { formatContact } from "../../dist/text/contact.js";
import { fold, words } from "../../dist/text/fold.js";

/**
 * Compares people who were found without a mailmap with those of `mailmap`, for whom each line of
 * `git shortlog -se` stands. Returns the counts, and a line of text for each case but the right ones.
 */
export function score(found, mailmap) {
  const proper = new Set(mailmap.lines().map(({ entry }) => entry?.properEmail.toLowerCase()));
  const truth = new Map();
  const cases = [];
  const counts = { twins: 0, wrong: 0, namesakes: 0, unconfirmed: 0, right: 0, named: 0 };
  const note = (kind, contacts) => {
    counts[kind]++;
    cases.push(`${kind}: ${contacts.map(formatContact).join(" | ")}`);
  };

  for (const person of found) {
    const inside = person.aliases.map(({ raw, contributions }) => {
      const { name, email } = mailmap.map(raw);
      const real = obtain(truth, `${name} <${email.toLowerCase()}>`, () => ({
        name,
        email,
        isListed: proper.has(email.toLowerCase()),
        identities: [],
      }));
      const commits = contributions.reduce((sum, { commits }) => sum + commits, 0);
      real.identities.push({ raw, person, commits });
      return real;
    });
    for (const [kind, ...pair] of joinsAmong(unique(inside))) note(kind, pair);
  }

  for (const { name, identities } of truth.values()) {
    const [first, ...others] = unique(identities.map(({ person }) => person));
    for (const twin of others) note("twins", [first, twin]);
    if (unique(identities.map(({ raw }) => raw.name)).length < 2) continue;
    // Of twins, the entry that has the identity with most commits counts.
    const { person } = identities.reduce((a, b) => (b.commits > a.commits ? b : a));
    counts.named++;
    if (person.name === name.normalize("NFC")) counts.right++;
    else cases.push(`name: "${person.name}" for "${name}"`);
  }
  const lines = found.reduce((sum, { aliases }) => sum + aliases.length, 0);
  return { counts: { ...counts, people: truth.size, shortlog: lines - truth.size }, cases };
}

/**
 * One join for each of `people` but the first. A mailmap tells apart only those whose proper
 * addresses it has; of the others it says nothing.
 */
function joinsAmong(people) {
  const ordered = people.toSorted((a, b) => b.isListed - a.isListed);
  return ordered.slice(1).flatMap((person, at) => {
    const earlier = ordered.slice(0, at + 1);
    const namesake = earlier.find(({ name }) => fullName(name) === (fullName(person.name) ?? ""));
    if (namesake) return [["namesakes", namesake, person]];
    const isApart = person.isListed && earlier.every(({ email }) => !sameText(email, person.email));
    return [[isApart ? "wrong" : "unconfirmed", earlier[0], person]];
  });
}

function fullName(name) {
  const parts = words(fold(name));
  return parts.length > 1 && name.includes(" ") ? parts.join(" ") : undefined;
}

function sameText(a, b) {
  return a.toLowerCase() === b.toLowerCase();
}
