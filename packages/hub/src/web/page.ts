import { readdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { getMimeType } from "hono/utils/mime";
import { packageFile } from "#shared/base/package-file";
import type { Api } from "./requests.js";

/** Each file has a route of its own, so no request can name another. */
export function pageRoutes(api: Api): void {
  for (const folder of ["assets/page", "dist/page/src"]) {
    for (const name of readdirSync(packageFile(folder)).filter((each) => !each.endsWith(".ts"))) {
      api.get(name === "index.html" ? "/" : `/page/${name}`, async (c) =>
        c.body(await readFile(packageFile(`${folder}/${name}`)), 200, {
          "content-type": getMimeType(name) ?? "text/plain",
        }),
      );
    }
  }
}
