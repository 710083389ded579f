import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { compileFunction } from 'node:vm';
import { JSDOM } from 'jsdom';

const NEEDS_A_WINDOW = /node_modules[/\\](miniprogram-simulate|j-component|miniprogram-exparser)[/\\]/;

/** `miniprogram-simulate` in a window of its own, since it sets globals that the server must not see. */
export function startSimulator(root: string) {
  let runPage: (path: string) => void;
  const dom = new JSDOM('', { runScripts: 'outside-only', url: 'http://127.0.0.1/' });
  const window: any = Object.assign(dom.window, { global: dom.window, process });
  const parsingContext = dom.getInternalVMContext();
  const modules = new Map<string, { exports: any }>();

  function requireFrom(parent: string) {
    const outside = createRequire(parent);
    const load = (name: string) => {
      if (name.startsWith(root)) return runPage(name);
      const file = outside.resolve(name);
      if (!NEEDS_A_WINDOW.test(file)) return outside(name);
      if (!modules.has(file)) {
        const module = { exports: {} };
        modules.set(file, module);
        const run = compileFunction(readFileSync(file, 'utf8'), ['module', 'exports', 'require'], {
          parsingContext,
        });
        run(module, module.exports, requireFrom(file));
      }
      return modules.get(file)!.exports;
    };
    return Object.assign(load, { cache: {}, resolve: (name) => name });
  }

  const load = requireFrom(__filename);
  const simulate = load('miniprogram-simulate');

  /** Compiles the page's template. `run` runs its script, which must call the window's `Component`. */
  function loadPage(route: string, run: typeof runPage): string {
    runPage = run;
    return simulate.load(join(root, route), { rootPath: root });
  }

  return { window, simulate, loadPage, exparser: load('miniprogram-exparser') };
}

/** One rendered element. The simulator's built-in components are empty shells, so this reads what they were given. */
export class Element {
  constructor(readonly node: any) {}

  get tag(): string {
    return this.node._vt?.tagName?.replace(/^wx-/, '') ?? '';
  }

  get text(): string {
    const own = this.node.childNodes ? '' : this.node.textContent;
    return (own + this.children.map(({ text }) => text).join(' ')).replace(/\s+/g, ' ').trim();
  }

  get children(): Element[] {
    return Array.from(this.node.childNodes ?? [], (child) => new Element(child));
  }

  get descendants(): Element[] {
    return this.children.flatMap((child) => [child, ...child.descendants]);
  }

  get ancestors(): Element[] {
    const parent = this.node.parentNode && new Element(this.node.parentNode);
    return parent ? [parent, ...parent.ancestors] : [];
  }

  attribute(name: string) {
    const wanted = name.replace(/-/g, '').toLowerCase();
    return this.node._vt?.attrs?.find((given) => given.name.replace(/-/g, '').toLowerCase() === wanted)
      ?.value;
  }

  hears(event: string): boolean {
    return Boolean(this.node._vt?.event?.[event]);
  }
}
