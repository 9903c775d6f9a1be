import assert from "node:assert/strict";
import { test } from "node:test";
import { MARKDOWN, PLAIN } from "../../dist/render/escape.js";
import { layoutFor } from "../../dist/render/formats.js";
import { peopleOf } from "../support/people.js";

const render = (format, contact = "Ann One <ann@example.org>", dialect = PLAIN) =>
  layoutFor({ format }, dialect).append("", peopleOf([contact]));

const CASES = [
  ["modern", "1. Ann One\n"],
  ["classic", "- Ann One (<ann@example.org>)\n"],
  ["{index}. {name} ({login?}) tail\\n", "1. Ann One tail\n"],
  ["{name} [{login?}] [{profile?}] {email}", "Ann One ann@example.org\n"],
  ["{login?} {name}", "Ann One\n"],
  ["* {name} ({login|profile?})", "* Ann One\n"],
  ["{name}\\t{login}\\t{date}", "Ann One\t\t2020-01-02\n"],
  ["{login|email}", "ann@example.org\n"],
  ["{email};{login};{name}", "ann@example.org;;Ann One\n"],
  ["\\{{name}\\}", "{Ann One}\n"],
  ["{name}\\n  {email}\\n", "Ann One\n  ann@example.org\n"],
  ["{name},{login?},{email}", "Ann Oneann@example.org\n"],
  ["{name} - `{login?}`, since {date}", "Ann One - since 2020-01-02\n"],
  ["{name}\\\\", "Ann One\\\n"],
  ["| {name} | {login?} |", "| Ann One | |\n"],
  ["{name}\\n  {login?}\\n  {email}", "Ann One\n  ann@example.org\n"],
  ["{name}\\n  {login?} x", "Ann One\n  x\n"],
  ["{name} {commits} {url?} {avatar?}", "Ann One 1\n"],
];

for (const [template, expected] of CASES) {
  test(`the template ${template}`, () => assert.equal(render(template), expected));
}

test("a broken template is an error that names the cause", () => {
  assert.throws(() => render("{nope}"), /unknown field "\{nope\}"/);
  assert.throws(() => render("{name"), /never closed/);
  assert.throws(() => render("plain"), /has no \{field\}/);
  assert.throws(() => render("{emial}"), { hint: /Did you mean \{email\}/ });
});

test("a noreply address counts as empty where there is an alternative", () => {
  const contact = "Ann One <1+ann@users.noreply.github.com>";
  assert.equal(render("classic", contact), "- Ann One `ann` (<https://github.com/ann>)\n");
  assert.equal(render("{name} <{email?}>", contact), "Ann One\n");
  assert.equal(render("{email}", contact), "1+ann@users.noreply.github.com\n");
});

test("names are escaped for where they stand, and no more", () => {
  const cases = [
    ["modern", "a_b | O'Neil & Co.", "1. a_b | O'Neil & Co.\n"],
    ["modern", "_a_ *b* [c]", "1. \\_a\\_ \\*b\\* \\[c]\n"],
    ["modern", "# 1. x", "1. \\# 1. x\n"],
    ["modern", "ann@example.org", "1. `ann@example.org`\n"],
    ["| {name} |", "a|b", "| a\\|b |\n"],
    ["- `{name}`", "a`b", "- ``a`b``\n"],
    ["- [{name}](mailto:{email})", "a]b", "- [a\\]b](mailto:a@example.org)\n"],
    ["- [x]({name})", "javascript:alert(1)", "- [x](javascript%3Aalert%281%29)\n"],
    ['<img alt="{name}">', 'a"b', '<img alt="a&quot;b">\n'],
    ["- <{name}>", "script", "- \\<script>\n"],
  ];
  for (const [format, name, expected] of cases) {
    assert.equal(render(format, { name, email: "a@example.org" }, MARKDOWN), expected);
  }
});

test("control and bidi characters go, and a name is cut at 200 characters", () => {
  assert.equal(render("{name}", { name: "A\x1b[31m\u202eB\tC", email: "" }), "A[31mB C\n");
  assert.equal(render("{name}", { name: "😀".repeat(300), email: "" }), `${"😀".repeat(200)}\n`);
});
