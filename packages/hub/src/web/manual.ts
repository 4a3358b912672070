import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { getMimeType } from "hono/utils/mime";
import { marked } from "marked";
import { packageFile } from "#shared/base/package-file";
import { listen } from "../net/bind.js";

const HEAD = `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>Earshot</title><style>:root{color-scheme:light dark}body{font:1rem/1.5 system-ui;max-width:56rem;margin:auto;padding:1rem}
pre{overflow:auto}img{max-width:100%}table{border-collapse:collapse}td,th{border:1px solid #8886;padding:.3rem .6rem;text-align:left}</style>`;

function page(markdown: string): string {
  const anchor = (title: string): string =>
    title
      .toLowerCase()
      .replace(/[^\w ]/g, "")
      .replaceAll(" ", "-");
  return (
    HEAD +
    marked
      .parse(markdown, { async: false })
      .replace(/<h(\d)>([^<]*)/g, (_, level, title) => `<h${level} id="${anchor(title)}">${title}`)
  );
}

/** Serves the README, the docs and the files that they link to, and nothing else. Returns the port. */
export function serveManual(port: number): Promise<number> {
  const inFolder = (folder: string): string[] =>
    readdirSync(packageFile(folder), { recursive: true }).map((name) => `${folder}/${name}`);
  const files = [
    ...["README.md", "CONTRIBUTING.md", "SECURITY.md", "LICENSE", "training/README.md", "assets/profile.yml"],
    ...["deploy", "docs", "examples", "profiles"].flatMap(inFolder).filter((file) => /\.\w+$/.test(file)),
  ];
  const server = createServer(({ url }, response) => {
    const file = url === "/" ? files[0] : files.find((name) => url === `/${name}`);
    if (!file) return void response.writeHead(404).end("Not found\n");
    const bytes = readFileSync(packageFile(file));
    const type = file.endsWith(".md") ? "text/html" : /\.(svg|png)$/.test(file) ? getMimeType(file) : "text/plain";
    response
      .writeHead(200, { "content-type": `${type}; charset=utf-8` })
      .end(type === "text/html" ? page(bytes.toString()) : bytes);
  });
  return listen(server, { host: "127.0.0.1", port, fix: "Choose another with --port" });
}
