import { addTo, getOrCreate, unique } from "../../dist/util/collections.js";
import { fold, words } from "../../dist/util/text/fold.js";
import { formatIdentity } from "../../dist/util/text/identity.js";

/**
 * Compares people who were found without a mailmap with those of `mailmap`, for whom each line of
 * `git shortlog -se` stands. A person's home is the entry that has their identity with most commits.
 * Returns the counts, and a line of text for each case but the right ones.
 */
export function score(found, mailmap) {
  const proper = new Set(mailmap.lines().map(({ entry }) => entry?.properEmail.toLowerCase()));
  const truth = new Map();
  const cases = [];
  const counts = {
    twins: 0,
    astray: 0,
    wrong: 0,
    namesakes: 0,
    unconfirmed: 0,
    right: 0,
    named: 0,
  };
  const note = (kind, contacts) => {
    counts[kind]++;
    cases.push(`${kind}: ${contacts.map(formatIdentity).join(" | ")}`);
  };

  for (const person of found) {
    for (const { raw, contributions } of person.aliases) {
      const { name, email } = mailmap.map(raw);
      const isListed = proper.has(email.toLowerCase());
      const blank = () => ({ name, email, isListed, identities: [] });
      const commits = contributions.reduce((sum, each) => sum + each.commits, 0);
      const real = getOrCreate(truth, `${name} <${email.toLowerCase()}>`, blank);
      real.identities.push({ raw, person, commits });
    }
  }

  const mostCommits = (a, b) => (b.commits > a.commits ? b : a);
  const homes = new Map();
  for (const real of truth.values()) addTo(homes, real.identities.reduce(mostCommits).person, real);
  for (const [home, people] of homes) {
    for (const [kind, ...pair] of joinsAmong(people)) note(kind, pair);
    for (const { name, identities } of people) {
      for (const twin of unique(identities.map(({ person }) => person))) {
        if (twin !== home) note("twins", [home, twin]);
        if (twin !== home && homes.has(twin)) note("astray", [home, twin]);
      }
      if (unique(identities.map(({ raw }) => raw.name)).length < 2) continue;
      counts.named++;
      if (home.name === name.normalize("NFC")) counts.right++;
      else cases.push(`name: "${home.name}" for "${name}"`);
    }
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
