/** Kinds of contribution, with the names, symbols and titles that all-contributors has for them. */

import type { Metadata } from "../config/schema/list.ts";
import { isRecord, unique } from "../util/collections.ts";

const TABLE = `
a11y \u267f\ufe0f Accessibility
audio 🔊 Audio
blog 📝 Blogposts
bug 🐛 Bug reports
business 💼 Business development
code 💻 Code
content 🖋 Content
data 🔣 Data
design 🎨 Design
doc 📖 Documentation
eventOrganizing 📋 Event Organizing
example 💡 Examples
financial 💵 Financial
fundingFinding 🔍 Funding Finding
ideas 🤔 Ideas, Planning, & Feedback
infra 🚇 Infrastructure (Hosting, Build-Tools, etc)
maintenance 🚧 Maintenance
mentoring 🧑\u200d🏫 Mentoring
platform 📦 Packaging/porting to new platform
plugin 🔌 Plugin/utility libraries
projectManagement 📆 Project Management
promotion 📣 Promotion
question 💬 Answering Questions
research 🔬 Research
review 👀 Reviewed Pull Requests
security 🛡\ufe0f Security
talk 📢 Talks
test \u26a0\ufe0f Tests
tool 🔧 Tools
translation 🌍 Translation
tutorial ✅ Tutorials
userTesting 📓 User Testing
video 📹 Videos`;

export const KINDS: ReadonlyMap<string, { symbol: string; title: string }> = new Map(
  TABLE.trim()
    .split("\n")
    .map((line) => line.split(" "))
    .map(([name = "", symbol = "", ...title]) => [name, { symbol, title: title.join(" ") }]),
);

const TEST =
  /(?:^|\/)(?:__)?(?:tests?|specs?|testdata|fixtures?|e2e|snapshots)(?:__)?\/|(?:^|[/._-])(?:tests?|spec)\.[\w.]+$|(?:^|\/)test[_-][^/]*$|[a-z]Tests?\.\w+$/;
const DOC =
  /(?:^|\/)(?:docs?|documentation|man)\/|\.(?:mdx?|markdown|re?st|adoc|asciidoc|texi|pod|rdoc)$|(?:^|\/)(?:readme|licen[cs]e|copying|install|faq)(?:\.txt)?$/i;
// These files change along with work of any kind, so they count only if no other file changed.
const BOOKKEEPING =
  /(?:^|\/)(?:(?:authors|contributors|thanks|credits|changelog|changes|history|news)(?:\.(?:md|rst|txt))?|\.changeset\/[^/]*|\.mailmap|\.mdauthors\.lock|citation\.cff|\.zenodo\.json|codemeta\.json|package\.json|\.all-contributorsrc)$/i;

/** The kind in a value of `contributions`, which is a string or an object with a `type`. */
export function kindOf(contribution: unknown): string {
  const kind = isRecord(contribution) ? contribution.type : contribution;
  return typeof kind === "string" ? kind : "";
}

/** The kinds of contribution in a person's metadata, including unknown kinds. */
export function kindsIn({ contributions }: Metadata): string[] {
  return unique([contributions].flat().map(kindOf).filter(Boolean));
}

/** Classifies a commit's files as code, doc or test. A commit without files counts as code. */
export function kindsOfFiles(files: readonly string[]): string[] {
  const work = files.filter((file) => !BOOKKEEPING.test(file));
  const kinds = unique((work.length > 0 ? work : files).map(kindOfFile));
  return kinds.length > 0 ? kinds.sort() : ["code"];
}

function kindOfFile(file: string): string {
  if (TEST.test(file)) return "test";
  return DOC.test(file) ? "doc" : "code";
}
