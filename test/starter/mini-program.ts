import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PoorNetwork } from '../support/poor-network';
import { bareRequire } from '../support/sdk-steps';
import type { TestServer } from '../support/test-server';
import { build } from './build';
import { Phone } from './phone';
import { Element, startSimulator } from './simulator';

/** A timer this long waits for `pass`. A shorter one is a pause between tries, and is cut short. */
const LONG = 20_000;

let shared: ReturnType<typeof startSimulator>;

/** One launch of the starter. It plays what the simulator lacks: `Page`, navigation, forms and buttons. */
export class MiniProgram {
  private readonly simulator: ReturnType<typeof startSimulator>;
  private readonly pages = new Map<string, { id: string; fields: object }>();
  private readonly stack: { route: string; component: any; typed: Map<string, string> }[] = [];
  private readonly running = new Set<Promise<unknown>>();
  private readonly timers = new Map<number, { wake(): unknown; at: number; every?: number }>();
  private readonly runScript: (path: string) => void;
  private fields = {};
  private now = 0;
  private lastTimer = 0;

  constructor(
    private readonly built: Awaited<ReturnType<typeof build>>,
    readonly phone: Phone,
    readonly network: PoorNetwork,
  ) {
    const hold = (timer) => (this.timers.set(++this.lastTimer, timer), this.lastTimer);
    const load = bareRequire(built.sdk, {
      wx: Object.assign(phone, { reLaunch: ({ url }) => this.reLaunch(url) }),
      console,
      App: () => undefined,
      Page: (definition) => this.define(definition),
      getCurrentPages: () => this.stack.map(({ component }) => component.instance),
      setTimeout: (wake, after) =>
        after < LONG ? setTimeout(wake, 1) : hold({ wake, at: this.now + after }),
      setInterval: (wake, every) => hold({ wake, every, at: this.now + every }),
      clearTimeout: (id) => this.timers.delete(id),
      clearInterval: (id) => this.timers.delete(id),
    });
    load(join(built.root, 'config')).BASE_URL = network.url;
    load(join(built.root, 'app'));
    this.runScript = load;
    this.simulator = shared ??= startSimulator(built.root);
  }

  get route() {
    return this.top.route;
  }

  get page() {
    return this.top.component.instance;
  }

  get root() {
    return new Element(this.top.component._exparserNode.shadowRoot);
  }

  get text() {
    return this.root.text;
  }

  all(tag: string) {
    return this.root.descendants.filter((element) => element.tag === tag);
  }

  input(name: string) {
    const input = this.all('input').find((element) => element.attribute('name') === name);
    if (!input) throw new Error(`There is no input "${name}" in: ${this.text}`);
    return input;
  }

  async open(url: string) {
    const { pathname, searchParams } = new URL(url, 'app://pages/');
    const route = pathname.slice(1);
    const { simulate, window } = this.simulator;
    if (!JSON.parse(readFileSync(join(this.built.root, 'app.json'), 'utf8')).pages.includes(route))
      throw new Error(`${route} is not in app.json.`);
    if (!this.pages.has(route)) {
      const id = this.simulator.loadPage(route, this.runScript);
      this.pages.set(route, { id, fields: this.fields });
    }
    if (this.stack.length > 0) this.page.onHide?.();
    const { id, fields } = this.pages.get(route)!;
    const component = simulate.render(id);
    const setData = component.instance.setData.bind(component.instance);
    // As on a phone, only what JSON can carry reaches the view.
    const asJson = (changes) => setData(window.JSON.parse(JSON.stringify(changes)));
    Object.defineProperty(Object.assign(component.instance, fields), 'setData', { value: asJson });
    component.attach(window.document.createElement('div'));
    this.stack.push({ route, component, typed: new Map() });
    this.page.onLoad?.(Object.fromEntries(searchParams));
    await this.page.onShow();
  }

  back() {
    this.unload();
    return this.page.onShow();
  }

  pullDown() {
    return this.page.onPullDownRefresh();
  }

  /** Taps what says just these words, or else the first thing that has them, and waits for all that follows. */
  async tap(words: string) {
    const tappable = this.root.descendants.filter(
      (element) => ['button', 'navigator', 'label'].includes(element.tag) || element.hears('tap'),
    );
    const target =
      tappable.find(({ text }) => text === words) ?? tappable.find(({ text }) => text.includes(words));
    if (!target) throw new Error(`Nothing to tap says "${words}" in: ${this.text}`);
    if (target.attribute('disabled')) throw new Error(`"${words}" is disabled.`);
    this.phone.isInTap = true;
    this.fire(target, 'tap');
    this.phone.isInTap = false;
    await this.actAsBuiltIn(target);
    await this.settle();
  }

  type(name: string, value: string) {
    this.top.typed.set(name, value);
    this.fire(this.input(name), 'input', { value });
  }

  /** Types, and presses the keyboard's last key. */
  enter(name: string, value: string) {
    this.fire(this.input(name), 'confirm', { value });
    return this.settle();
  }

  chooseAvatar(avatarUrl: string) {
    const button = this.all('button').find((element) => element.attribute('open-type') === 'chooseAvatar');
    if (!button || !this.phone.hasAgreedToPrivacy) throw new Error('No avatar can be chosen.');
    this.fire(button, 'chooseavatar', { avatarUrl });
    return this.settle();
  }

  async pass(seconds: number) {
    for (let second = 0; second < seconds; second++) {
      this.now += 1000;
      for (const [id, timer] of [...this.timers].filter(([, { at }]) => at <= this.now)) {
        if (timer.every) timer.at += timer.every;
        else this.timers.delete(id);
        await timer.wake();
      }
    }
  }

  async settle() {
    while (this.running.size > 0) await Promise.all(this.running);
  }

  close() {
    while (this.stack.length > 0) this.unload();
  }

  private get top() {
    return this.stack.at(-1)!;
  }

  private unload() {
    this.page.onUnload?.();
    this.stack.pop()!.component.detach();
  }

  private reLaunch(url: string) {
    while (this.stack.length > 0) this.unload();
    return this.open(url);
  }

  private define({ data, ...rest }) {
    const { running, simulator } = this;
    const tracked = (method) =>
      function (this: unknown, ...given) {
        const result = method.apply(this, given);
        const work = Promise.allSettled([result]).then(() => running.delete(work));
        running.add(work);
        return result;
      };
    const entries = Object.entries(rest);
    this.fields = Object.fromEntries(entries.filter(([, value]) => typeof value !== 'function'));
    simulator.window.Component({
      data: simulator.window.JSON.parse(JSON.stringify(data)),
      methods: Object.fromEntries(
        entries.flatMap(([name, value]) => (name in this.fields ? [] : [[name, tracked(value)]])),
      ),
    });
  }

  private fire({ node }: Element, event: string, detail = {}) {
    this.simulator.exparser.triggerEvent(node, event, detail, { bubbles: event === 'tap' });
  }

  private async actAsBuiltIn(target: Element) {
    const [openType, url] = [target.attribute('open-type'), target.attribute('url')];
    const within = (tag) => target.ancestors.find((element) => element.tag === tag)!;
    if (target.tag === 'navigator')
      await (openType === 'navigateBack'
        ? this.back()
        : openType === 'reLaunch'
          ? this.reLaunch(url)
          : this.open(url));
    else if (target.tag === 'label') {
      const value = target.descendants.find(({ tag }) => tag === 'radio')!.attribute('value');
      this.fire(within('radio-group'), 'change', { value });
    } else if (openType === 'agreePrivacyAuthorization') {
      this.phone.hasAgreedToPrivacy = true;
      this.fire(target, 'agreeprivacyauthorization');
    } else if (target.attribute('form-type') === 'submit') {
      const inputs = within('form').descendants.filter(({ tag }) => tag === 'input');
      const fields = inputs.map((input) => {
        const name = input.attribute('name');
        return [name, this.top.typed.get(name) ?? input.attribute('value') ?? ''];
      });
      this.fire(within('form'), 'submit', { value: Object.fromEntries(fields) });
    }
  }
}

/** Gives `launch`, which starts the starter on a new phone, or again on the phone of an earlier launch. */
export function useStarter(api: TestServer) {
  const launched: MiniProgram[] = [];
  beforeAll(build);
  afterEach(() => launched.splice(0).forEach((app) => (app.close(), app.network.stop())));

  return async function launch(traits: Partial<Phone> | MiniProgram = {}) {
    const earlier = traits instanceof MiniProgram ? traits : undefined;
    earlier?.close();
    const network = earlier?.network ?? (await new PoorNetwork(api.url).start());
    const phone = earlier?.phone ?? Object.assign(new Phone(api.wechat, network.url), traits);
    const app = new MiniProgram(await build(), phone, network);
    launched.push(app);
    return app;
  };
}
