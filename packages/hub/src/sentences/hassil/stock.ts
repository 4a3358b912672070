import { readFileSync } from "node:fs";
import { type Fault, ProfileError } from "#shared/base/errors";
import { packageFile } from "#shared/base/package-file";
import { languageFile } from "#shared/language/language-files";
import { type Definitions, type HassilDocument, type HassilFile, type HassilList, readHassil } from "./document.js";

/** One of a language's files of hassil, if it has that file. */
export function shippedHassil(code: string, name: string): HassilFile[] {
  const file = languageFile(code, name);
  return file === undefined ? [] : [hassilFile(file)];
}

function hassilFile(file: string): HassilFile {
  return { file, text: readFileSync(file, "utf8") };
}

/** The rules, lists and skip words that Home Assistant gives to every file of a language. */
export function readStock(code: string): HassilDocument {
  const faults: Fault[] = [];
  const [common, own] = [
    [hassilFile(packageFile("assets/home-assistant/stock.yaml"))],
    shippedHassil(code, "home-assistant-stock.yml"),
  ].map((files) => readHassil(files, code, { faults, notices: faults }));
  if (faults.length > 0) throw new ProfileError(faults);
  return { ...own, ...overStock(own, common) };
}

/** The user's rule replaces the stock rule of its name. The user's list extends a stock list of the same kind. */
export function overStock(own: Definitions, stock: Definitions): Definitions {
  const extended = (list: HassilList, base?: HassilList): HassilList => ({
    ...list,
    values: list.values?.concat(base?.values ?? []),
    range: list.range && { ...base?.range, ...list.range },
  });
  const lists = [...own.lists].map(([name, list]) => [name, extended(list, stock.lists.get(name))] as const);
  return { rules: new Map([...stock.rules, ...own.rules]), lists: new Map([...stock.lists, ...lists]) };
}
