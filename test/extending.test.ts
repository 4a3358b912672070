import { appendFileSync, cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { expect, onTestFinished, test } from "vitest";
import { encodeWav } from "#shared/audio/wav";
import { packageFile } from "#shared/base/package-file";
import { blocksOf, textOf } from "./docs/pages.js";
import { sound } from "./support/audio.js";
import { folderWith, Program } from "./support/processes.js";

const PAGE = "docs/architecture.md";

/** A copy of the built package, with the page's new files and its one line for each list. */
function extendedCopy() {
  const copy = folderWith();
  for (const name of ["bin", "dist", "package.json"]) cpSync(packageFile(name), join(copy, name), { recursive: true });
  for (const name of ["assets", "profiles", "node_modules"]) symlinkSync(packageFile(name), join(copy, name));
  for (const { label, text } of blocksOf(PAGE).filter(({ language }) => language === "ts")) {
    const file = join(copy, label.replace("packages", "dist").replace(/ts$/, "js"));
    if (!existsSync(file)) {
      mkdirSync(dirname(file));
      writeFileSync(file, ts.transpile(text, { module: ts.ModuleKind.ESNext, target: ts.ScriptTarget.ES2022 }));
    } else if (text.startsWith("export")) {
      appendFileSync(file, text);
    } else {
      writeFileSync(file, readFileSync(file, "utf8").replace("import(", `${text} import(`));
    }
  }
  return copy;
}

test("the page's engine hears a command, and its integration answers it", async () => {
  const programs = folderWith({ "my-asr": "#!/bin/sh\ncat >/dev/null\necho 'How many rooms are listening?'" });
  const args = [join(extendedCopy(), "bin/earshot.js"), "hub", "--mqtt-port", "0"];
  const env = { PATH: `${programs}:${process.env.PATH}`, EARSHOT_SPEECH_TO_TEXT_ENGINE: "mine" };
  const hub = new Program(process.execPath, args, env);
  onTestFinished(() => hub.stop());
  const [, url] = await hub.logged(/My engine hears the commands[\s\S]*page at (\S+)/);
  const response = await fetch(`${url}api/speech-to-intent?act=true`, {
    method: "POST",
    body: encodeWav(sound("time")),
  });
  expect(await response.json()).toMatchObject({ intent: { name: "CountRooms" }, reply: "0 rooms are listening." });
});

test("the files that the page names exist", () => {
  const named = [...textOf(PAGE).matchAll(/`(shared|satellite|hub)\/(\S+\.ts)`/g)];
  expect(named.length).toBeGreaterThan(20);
  expect(named.filter(([, name, path]) => !existsSync(packageFile(`packages/${name}/src/${path}`)))).toEqual([]);
});
