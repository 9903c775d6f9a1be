/** Made-up lists of credits, as people keep them. */

const GIVEN = "Ada Bela Cleo Dora Emil Finn Gus Hedy Ivo Juno Kai Lena Milo Nia Otto Pia Zoë".split(
  " ",
);
const FAMILY =
  "Quill Arden Moss Yarrow Birch Tansy Crane Rook Ekholm Vetch Heron Osier Dunlin Sorrel Lark Ünal Fenn".split(
    " ",
  );

const FORMS = {
  plain: [
    ({ name }) => name,
    ({ name, email }) => `${name} <${email}>`,
    ({ name, email }) => `${name.padEnd(20)}<${email}>`,
    ({ name, email }) => `* ${name} <${email.replace("@", " at ")}>`,
    ({ name }) => `    ${name}\n        (some patches)`,
    ({ name, login }) => ` - ${name} (@${login})`,
  ],
  md: [
    ({ name }) => `- ${name}`,
    ({ name, login }) => `* [${name}](https://github.com/${login}) - Example Lab`,
    ({ name, email }) => `+ **${name}** <${email}>`,
    ({ name }, at) => `${at + 1}. ${name}`,
    ({ name, login }) => `| ${name} | core | @${login} |`,
  ],
  rst: [
    ({ name, email }) => `| ${name} <${email}>`,
    ({ name, login }) => `* ${name} \`@${login} <https://github.com/${login}>\`_`,
    ({ name }) => `- ${name} -- the parser`,
  ],
};
const HEADINGS = {
  plain: [(it) => `${it}:\n`, (it) => `# ${it}\n\n`, (it) => `${it}\n${"-".repeat(it.length)}\n\n`],
  md: [(it) => `## ${it}\n\n`, (it) => `${it}\n---\n\n`, (it) => `**${it}**\n\n`],
  rst: [(it) => `${it}\n${"=".repeat(it.length)}\n\n`],
};
const PATHS = {
  plain: ["AUTHORS", "CONTRIBUTORS.txt", "docs/THANKS"],
  md: ["AUTHORS.md", ".github/CONTRIBUTORS.md"],
  rst: ["AUTHORS.rst"],
};

/** Distinct people in a random order. */
export function crowd({ int }, count) {
  const [given, family] = [[...GIVEN], [...FAMILY]];
  return Array.from({ length: count }, (_person, at) => {
    const name = [given, family].map((names) => names.splice(int(names.length), 1)).join(" ");
    const email = `p${at}@example.org`;
    return { name, email, login: `user-${at}x`, contact: `${name} <${email}>` };
  });
}

/** The first of `people` is its maintainer. */
export function creditsFile({ int, pick }, [lead, ...people]) {
  const markup = pick(Object.keys(FORMS));
  const [form, heading] = [pick(FORMS[markup]), pick(HEADINGS[markup])];
  const isTable = form(lead, 0).endsWith("|");
  const gap = !isTable && markup !== "rst" && int(4) === 0 ? "\n" : "";
  const list = (some) =>
    (isTable ? "| Name | Team | GitHub |\n|---|---|---|\n" : "") +
    some.map((person, at) => `${form(person, at)}\n`).join(gap);
  const keyOf = pick([() => "", ({ name }) => name, ({ name }) => name.split(" ")[1]]);
  const sorted = (some) => some.toSorted((a, b) => keyOf(a).localeCompare(keyOf(b), "en"));
  const body = int(2)
    ? list(sorted([lead, ...people]))
    : `${heading("Maintainers")}${list([lead])}\n${heading("Contributors")}${list(sorted(people))}`;
  const text =
    pick(["", "These people have helped to make it what it is.\n\n", heading("Authors")]) +
    body +
    pick(["", "\n", "\nThank you all, and see the log for more.\n"]);
  return { path: pick(PATHS[markup]), text: int(5) ? text : text.replaceAll("\n", "\r\n") };
}
