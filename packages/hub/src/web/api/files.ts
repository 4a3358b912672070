import { ProfileError } from "#shared/base/errors";
import type { House } from "../../house.js";
import { ProfileFiles } from "../profile-files.js";
import { type Api, type Call, refuse, textOf } from "../requests.js";
import { vocabularyView } from "../views.js";

/** The editor's routes. A save must say which version it replaces. */
export function fileRoutes(api: Api, house: House): void {
  const { settings, vocabulary } = house;
  const files = new ProfileFiles(house);

  const save = async (c: Call, text: string | undefined): Promise<Response> => {
    const name = c.req.param("name") ?? "";
    const [expected, current] = [c.req.header("if-match"), files.read(name)?.version];
    if (expected === undefined && c.req.header("if-none-match") !== "*")
      refuse(428, "Send If-Match with the file's ETag, or If-None-Match: * for a new file.");
    if (expected?.replace(/^W\//, "") !== current)
      refuse(412, `${name} has changed since it was opened, and was not overwritten.`);
    files.write(name, text);
    c.header("etag", files.read(name)?.version);
    await vocabulary.reload().catch((error) => error instanceof ProfileError || Promise.reject(error));
    return c.json(vocabularyView(house));
  };

  api.get("/api/vocabulary", (c) => c.json(vocabularyView(house)));
  api.get("/api/files", (c) => c.json(files.names()));
  api.get("/api/files/:name{.+}", (c) => {
    const { text, version } = files.read(c.req.param("name")) ?? refuse(404, "There is no such file.");
    return c.text(text, 200, { etag: version });
  });
  api.put("/api/files/:name{.+}", async (c) => save(c, await textOf(c, settings, "limits.packet-bytes")));
  api.delete("/api/files/:name{.+}", (c) => save(c, undefined));
}
