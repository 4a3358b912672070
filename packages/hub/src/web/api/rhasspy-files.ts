import { z } from "zod";
import { contentLines } from "#shared/base/text-file";
import { VERSION } from "#shared/base/version";
import { COMMENT_LINE } from "../../sentences/slots.js";
import { ProfileFiles } from "../profile-files.js";
import { type Api, type Call, flag, jsonOf, queryOf, textOf, wantsJson } from "../requests.js";
import type { Uses } from "../services.js";

const value = z.union([z.string().regex(/^[^\r\n]*$/, "must be one line"), z.number().transform(String)]);
const values = z.union([z.array(value), value.transform((one) => [one])]);

/** Rhasspy's routes for the profile. As there, a save replaces the file whatever it holds. */
export function rhasspyFileRoutes(api: Api, parts: Uses<"settings" | "log" | "vocabulary">): void {
  const { settings, vocabulary } = parts;
  const files = new ProfileFiles(parts);
  const textIn = (name: string): string => files.read(name)?.text ?? "";
  const writeAll = (texts: [name: string, text: string | undefined][]): void => {
    for (const [name] of texts) files.pathOf(name);
    for (const [name, text] of texts) files.write(name, text);
  };

  api.get("/api/version", (c) => c.text(VERSION));
  api.post("/api/train", async (c) => {
    const started = performance.now();
    await vocabulary.reload();
    return c.text(`Training completed in ${((performance.now() - started) / 1000).toFixed(2)} second(s)`);
  });

  api.get("/api/sentences", (c) => {
    const names = files.names().filter((name) => name.endsWith(".ini"));
    return wantsJson(c)
      ? c.json(Object.fromEntries(names.map((name) => [name, textIn(name)])))
      : c.text(textIn(files.nameOf("training.sentences-file")));
  });
  api.post("/api/sentences", async (c) => {
    const texts = c.req.header("content-type")?.includes("json")
      ? await jsonOf(c, settings, z.record(z.string(), z.string()))
      : { [files.nameOf("training.sentences-file")]: await textOf(c, settings, "limits.packet-bytes") };
    writeAll(Object.entries(texts).map(([name, text]) => [name, text.trim() === "" ? undefined : text]));
    return c.text(`Wrote ${Object.keys(texts).join(", ")}`);
  });

  api.get("/api/custom-words", (c) => c.text(textIn(files.nameOf("training.custom-words-file"))));
  api.post("/api/custom-words", async (c) => {
    files.write(files.nameOf("training.custom-words-file"), await textOf(c, settings));
    return c.text("OK");
  });

  const folder = (): string => `${files.nameOf("training.slots-directory")}/`;
  const fileOf = (slot: string): string =>
    [`${folder()}${slot}.txt`].find((name) => !files.read(folder() + slot) && files.read(name)) ?? folder() + slot;
  const valuesOf = (slot: string): string[] =>
    contentLines(slot, textIn(fileOf(slot)), COMMENT_LINE).map(({ text }) => text);
  const setSlots = (c: Call, slots: Record<string, string[]>): Response => {
    const query = queryOf(c, { overwrite_all: flag, overwriteAll: flag });
    const isReplacing = query.overwrite_all ?? query.overwriteAll;
    writeAll(
      Object.entries(slots).map(([slot, given]) => {
        const known = new Set(isReplacing ? [] : valuesOf(slot));
        const added = [...new Set(given.map((each) => each.trim()))].filter((each) => each && !known.has(each));
        const kept = isReplacing ? "" : textIn(fileOf(slot)).trimEnd();
        return [fileOf(slot), `${[kept, ...added].filter(Boolean).join("\n")}\n`];
      }),
    );
    return c.text("OK");
  };
  api.get("/api/slots", (c) => {
    const slots = files
      .names()
      .flatMap((name) => (name.startsWith(folder()) ? name.slice(folder().length).replace(/\.txt$/, "") : []));
    return c.json(Object.fromEntries(slots.map((slot) => [slot, valuesOf(slot)])));
  });
  api.get("/api/slots/:name{.+}", (c) => c.json(valuesOf(c.req.param("name"))));
  api.post("/api/slots", async (c) => setSlots(c, await jsonOf(c, settings, z.record(z.string(), values))));
  api.post("/api/slots/:name{.+}", async (c) =>
    setSlots(c, { [c.req.param("name")]: await jsonOf(c, settings, values) }),
  );
}
