import { ProfileError } from "#shared/base/errors";
import { refuse } from "../errors.js";
import { ProfileFiles } from "../profile-files.js";
import { type Api, type Call, textOf } from "../requests.js";
import type { Uses } from "../services.js";
import { vocabularyView } from "../views.js";

/** The editor's routes. A save must say which version it replaces. */
export function fileRoutes(api: Api, parts: Uses<"settings" | "log" | "vocabulary">): void {
  const { settings, vocabulary } = parts;
  const files = new ProfileFiles(parts);

  const save = async (c: Call, text: string | undefined): Promise<Response> => {
    const name = c.req.param("name") ?? "";
    const [expected, current] = [c.req.header("if-match"), files.read(name)?.version];
    if (expected === undefined && c.req.header("if-none-match") !== "*")
      refuse("version-required", "Send If-Match with the file's ETag, or If-None-Match: * for a new file.");
    if (expected?.replace(/^W\//, "") !== current)
      refuse("file-changed", `${name} has changed since it was opened, and was not overwritten.`);
    files.write(name, text);
    c.header("etag", files.read(name)?.version);
    await vocabulary.reload().catch((error) => error instanceof ProfileError || Promise.reject(error));
    return c.json(vocabularyView(parts));
  };

  api.get("/api/vocabulary", (c) => c.json(vocabularyView(parts)));
  api.get("/api/files", (c) => c.json(files.names()));
  api.get("/api/files/:name{.+}", (c) => {
    const { text, version } = files.read(c.req.param("name")) ?? refuse("not-found", "There is no such file.");
    return c.text(text, 200, { etag: version });
  });
  api.put("/api/files/:name{.+}", async (c) => save(c, await textOf(c, settings, "limits.packet-bytes")));
  api.delete("/api/files/:name{.+}", (c) => save(c, undefined));
}
