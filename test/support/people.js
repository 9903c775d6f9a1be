import { DEFAULTS } from "../../dist/config/keys.js";
import { Mailmap } from "../../dist/index.js";
import { listed, mergePeople, selectPeople } from "../../dist/people/select.js";

/** People as a list has them, without git: one commit for each "Name <address>" or identity. */
export function peopleOf(
  contacts,
  { mailmap = "", accounts = {}, contributors = [], ...settings } = {},
) {
  const history = contacts.map((contact, at) => {
    const [, name, email] = /^(.*?) ?<(.*)>$/s.exec(contact) ?? [];
    const identity = typeof contact === "string" ? { name, email } : contact;
    const first = { id: "", time: at, depth: at, day: 18_263 };
    return { signature: "", identities: [identity], merge: false, paths: [], commits: 1, first };
  });
  const list = { ...DEFAULTS, ...settings };
  const rules = {
    ...list,
    mailmap: new Mailmap(mailmap),
    accounts: (address) => accounts[address],
  };
  return listed(selectPeople(mergePeople(history, contributors, rules), list));
}

export const github = (login, id, more) => ({
  forge: "github",
  host: "github.com",
  login,
  id,
  ...more,
});
