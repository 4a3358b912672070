// Lists what a built copy of Earshot offers to other programs, one fact to a line.
// The same code reads the released commit and today's tree, so the two lists can be compared.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Argument, Command, type Option } from "commander";
import ts from "typescript";
import { Program } from "./processes.js";

const sorted = (lines: string[]): string[] => [...new Set(lines)].sort();
const matches = (text: string, pattern: RegExp): string[] => [...text.matchAll(pattern)].map((match) => match[1]);

export function filesIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
}

/** A module of the shared package, whichever folder it is in. */
function sharedModule(root: string, name: string) {
  const file = filesIn(join(root, "dist/shared/src")).find((each) => each.endsWith(`/${name}.js`));
  return import(pathToFileURL(file ?? name).href);
}

function choicesAndDefault(subject: string, { argChoices = [], defaultValue }: Option | Argument): string[] {
  const choices = argChoices.map((choice) => `${subject} may be ${choice}`);
  return defaultValue === undefined ? choices : [...choices, `${subject} defaults to ${JSON.stringify(defaultValue)}`];
}

function linesOfCommand(command: Command): string[] {
  const operands = command.registeredArguments.flatMap((argument, index) => {
    const subject = `${command.name()} argument ${index + 1}`;
    const kind = `${argument.required ? "required" : "optional"}${argument.variadic ? " and repeats" : ""}`;
    return [`${subject} is ${kind}`, ...choicesAndDefault(subject, argument)];
  });
  const flags = command.options.flatMap((option) => {
    const subject = `${command.name()} ${option.long ?? option.short}`;
    return [
      `${subject}${option.required ? " <value>" : option.optional ? " [value]" : ""}${option.variadic ? "..." : ""}`,
      ...(option.long && option.short ? [`${subject} is also ${option.short}`] : []),
      ...(option.mandatory ? [`${subject} is required`] : []),
      ...("key" in option ? [`${subject} sets ${option.key}`] : []),
      ...choicesAndDefault(subject, option),
    ];
  });
  return [...operands, ...flags];
}

/** The names come from the real help. The flags come from each command's parser, because the help hides some. */
export async function commandsOf(root: string): Promise<string[]> {
  const { stdout } = await new Program(process.execPath, [join(root, "bin/earshot.js"), "help"]).finish();
  const lines = [
    ...matches(stdout, /^ {2}((?:-\w, )?--[\w-]+(?: [A-Z]+)*)/gm).map((flags) => `(any command) ${flags}`),
    ...[...stdout.matchAll(/^ {2}With (.*):\n((?: {4}-.*\n)+)/gm)].flatMap(([, engine, options]) =>
      matches(options, /(-\w+)/g).map((option) => `(PocketSphinx, ${engine}) ${option}`),
    ),
  ];
  for (const name of matches(stdout, /^ {2}([a-z][\w-]*)/gm)) {
    const file = join(root, `dist/cli/src/commands/${name}.js`);
    lines.push(name);
    if (existsSync(file))
      lines.push(...linesOfCommand((await import(pathToFileURL(file).href)).describe(new Command(name))));
  }
  return sorted(lines);
}

export async function settingsOf(root: string): Promise<string[]> {
  const { settingsShape, defaultSettings } = await sharedModule(root, "schema");
  return sorted(
    Object.keys(settingsShape).flatMap((key) => [
      `${key} = ${JSON.stringify(defaultSettings[key]) ?? "(unset)"}`,
      ...Object.keys(settingsShape[key].unwrap().enum ?? {}).map((choice) => `${key} may be ${choice}`),
    ]),
  );
}

/** A level that varies is shown as "+". */
export async function topicsOf(root: string): Promise<string[]> {
  const { topics } = await sharedModule(root, "topics");
  return sorted(
    Object.entries(topics).flatMap(([name, topic]) => {
      if (typeof topic !== "function") return topic;
      return name === "toggle" ? [topic("+", true), topic("+", false)] : topic("+", "+");
    }),
  );
}

/** The paths that are written anywhere in the web folder. One that is not given to a method's function is a GET. */
export function routesOf(root: string): string[] {
  const routes: string[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isStringLiteralLike(node) && /^\/([a-z][^*\s]*)?$/.test(node.text)) {
      const callee = ts.isCallExpression(node.parent) ? node.parent.expression.getText() : "";
      const method = /\.(post|put|patch|delete)$/.exec(callee)?.[1] ?? "get";
      routes.push(`${node.text.replace(/:\w+(\{.*?\})?/g, "*")} ${method.toUpperCase()}`);
    }
    node.forEachChild(visit);
  };
  for (const file of filesIn(join(root, "packages/hub/src/web")).filter((name) => !name.endsWith(".test.ts")))
    visit(ts.createSourceFile(file, readFileSync(file, "utf8"), ts.ScriptTarget.Latest, true));
  return sorted(routes);
}

/** The library's declarations, compiled together with a user's files under that user's strict options. */
export function compileWithLibrary(root: string, ...files: string[]): ts.Program {
  return ts.createProgram([join(root, "dist/library/src/index.d.ts"), ...files], {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
    lib: ["lib.es2023.d.ts"],
    types: ["node"],
    typeRoots: [join(root, "node_modules/@types")],
  });
}

/** Each line is a name, then " :: " and its declaration. */
export function libraryOf(program: ts.Program): string[] {
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true });
  const print = (node: ts.Node): string =>
    printer
      .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
      .replace(/^(export |declare )+|;$/g, "")
      .replace(/\s+/g, " ");
  const isPublic = (node: ts.Declaration): boolean =>
    !node.getSourceFile().fileName.includes("/node_modules/") &&
    !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier);

  const index = checker.getSymbolAtLocation(program.getSourceFile(program.getRootFileNames()[0]));
  const lines = checker.getExportsOfModule(index).flatMap((exported) => {
    const { name } = exported;
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    const [declaration] = symbol.declarations;
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    if (type.isUnion() && type.types.every((each) => each.isStringLiteral()))
      return [`${name} :: one of these strings`, ...type.types.map(({ value }) => `${name} "${value}"`)];
    if (!type.isClassOrInterface()) return symbol.declarations.map((each) => `${name} :: ${print(each)}`);
    const members = [...type.getProperties(), ...(symbol.exports?.values() ?? []), symbol.members.get("__constructor")];
    return [
      `${name} :: ${print(declaration).replace(/ \{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}$/, "")}`,
      ...members.flatMap((member) =>
        (member?.declarations ?? [])
          .filter(isPublic)
          .map((each) => `${name}.${member.name.replace("__", "")} :: ${print(each)}`),
      ),
    ];
  });
  return sorted(lines);
}

/** What a JavaScript program can import. */
export async function exportsOf(root: string): Promise<string[]> {
  const { bin, exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const library = await import(pathToFileURL(join(root, exports["."].default)).href);
  return sorted([
    ...Object.keys(bin).map((name) => `program ${name}`),
    ...Object.keys(exports).map((path) => `module ${join("earshot", path)}`),
    ...Object.entries(library).map(([name, value]) => `${typeof value} ${name}`),
  ]);
}

/** The path and type of each value in some JSON, such as "intent.name: string". */
export function fieldsOf(json: unknown, path = ""): string[] {
  if (typeof json !== "object" || json === null) return [`${path}: ${json === null ? "null" : typeof json}`];
  return sorted(
    Object.entries(json).flatMap(([key, value]) =>
      fieldsOf(value, Array.isArray(json) ? `${path}[]` : path ? `${path}.${key}` : key),
    ),
  );
}
