import { describe, expect, it } from "vitest";
import { applyEdit } from "../../../src/kernel/patch/apply-edit.ts";

const edit = (place, more) => ({ file: "a.c", anchor: "mark(x);", place, text: "\tadded();", why: "", ...more });

describe("an edit", () => {
  it.each([
    ["before", "a;\nmark(x);\nb;\n", "a;\n\tadded();\nmark(x);\nb;\n"],
    ["after", "a;\nmark(x);\nb;\n", "a;\nmark(x);\n\tadded();\nb;\n"],
    ["instead", "a;\nmark(x);\nb;\n", "a;\n\tadded();\nb;\n"],
    ["after", "  mark ( x ) ;\t// why\n", "  mark ( x ) ;\t// why\n\tadded();\n"],
    ["after", "a;\r\nmark(x);\r\nb;\r\n", "a;\r\nmark(x);\r\n\tadded();\r\nb;\r\n"],
    ["after", "a;\nmark(x);", "a;\nmark(x);\n\tadded();\n"],
    ["after", "a;\r\nmark(x);", "a;\r\nmark(x);\r\n\tadded();\r\n"],
    ["before", "a;\nmark(x);", "a;\n\tadded();\nmark(x);"],
    ["after", "/* \xe1\xa0\x85\xff */\nmark(x);\n", "/* \xe1\xa0\x85\xff */\nmark(x);\n\tadded();\n"],
    ["after", "mark(x); /* one\n two */\nb;\n", "mark(x); /* one\n two */\n\tadded();\nb;\n"],
    ["before", "/* one\n two */ mark(x);\n", "\tadded();\n/* one\n two */ mark(x);\n"],
    ["instead", "mark(x); /* one\n two */\nb;\n", "\tadded();\nb;\n"],
    ["after", 'f("/*");\nmark(x);\nf("*/");\n', 'f("/*");\nmark(x);\n\tadded();\nf("*/");\n'],
    ["after", "// added();\nmark(x);\n", "// added();\nmark(x);\n\tadded();\n"],
  ])("goes %s its line in %j, and only once", (place, before, after) => {
    expect(applyEdit(before, edit(place))).toEqual({ status: "ok", text: after });
    expect(applyEdit(after, edit(place))).toEqual({ status: "ok", text: after });
  });

  it("takes the place of what an earlier stf wrote", () => {
    const newer = edit("after", { text: "\tif (a)\n\t\tadded();\n", was: "if (a)\nolder();" });
    const { text } = applyEdit("mark(x);\n\tif (a)\n\t\tolder();\n\nb;\n", newer);
    expect([text, applyEdit(text, newer).text]).toEqual(Array(2).fill("mark(x);\n\tif (a)\n\t\tadded();\n\nb;\n"));
  });

  it.each([
    ["no-match", ""],
    ["no-match", "remark(x);\nif (y) mark(x);\n"],
    ["no-match", "/*\nmark(x);\n*/\n// mark(x);\n"],
    ["ambiguous", "mark(x);\nb;\n\tmark( x );\n"],
  ])("is %s for %j, which it leaves alone", (status, text) => {
    expect(applyEdit(text, edit("after"))).toEqual({ status, text });
  });

  it.each(["#if 0\nmark(x);\n#endif\n", "#if 0\r\nmark(x);\r\n#else\n", "/*\nmark(x);\n*/\n"])(
    "passes over the copy in %j",
    (copy) => {
      expect(applyEdit(`${copy}mark(x);\n`, edit("after")).text).toBe(`${copy}mark(x);\n\tadded();\n`);
    },
  );

  it("keeps to the function that it names, and takes no prototype for it", () => {
    const head = "void f(int);\nvoid g(void)\n{\nmark(x);\n}\nvoid f(int a)\n{\nif (a) {\n}\nmark(x);\n";
    const tail = "}\nvoid h(void) {\nmark(x);\n}\n";
    expect(applyEdit(head + tail, edit("after", { within: "f(int" })).text).toBe(`${head}\tadded();\n${tail}`);
    expect(applyEdit(head + tail, edit("after", { within: "gone(" })).status).toBe("no-match");
  });

  it("adds its text as it is", () => {
    expect(applyEdit("mark(x);\n", edit("instead", { text: "$& $1 $$" })).text).toBe("$& $1 $$\n");
  });
});

it.each(["\n", "\r\n"])("gives the same for a run of edits that share their readings, with line ends %j", (end) => {
  const edits = [
    edit("after", { text: "\t/* two\n\t * lines */\n\tfirst();" }),
    edit("before", { anchor: "first();", text: "\tsecond();" }),
    edit("instead", { anchor: "second();", text: "\tthird();\n\tfourth();" }),
    edit("after", { anchor: "last();", text: "\tfifth();" }),
    edit("after", { anchor: "fourth();", text: "\tsixth();" }),
  ];
  const start = ["/* a", " */ a();", "mark(x);", "last();", ""].join(end);
  const run = (known) => edits.reduce((text, each) => applyEdit(text, each, known).text, start);
  expect(run(new Map())).toBe(run(undefined));
  expect(run(new Map()).match(/\w+(?=\()/g)).toEqual([
    "a",
    "mark",
    "third",
    "fourth",
    "sixth",
    "first",
    "last",
    "fifth",
  ]);
});
