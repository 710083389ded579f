import { errorMessage, OperatorError } from '../errors/operator-error';
import type { Environment } from './env-file';

/** Turns a setting's text into its value, or throws the rest of the sentence "NAME …". */
export type Parser<T> = (text: string) => T;

/** Reads settings and collects the bad ones, so that one start reports them all. */
export class SettingReader {
  private readonly problems: string[] = [];

  constructor(private readonly environment: Environment) {}

  /** A blank setting counts as absent. */
  read<T>(name: string, parse: Parser<T>): T | undefined {
    const text = this.environment[name]?.trim();
    if (!text) return undefined;
    try {
      return parse(text);
    } catch (error) {
      this.reject(name, errorMessage(error));
      return undefined;
    }
  }

  isSet(name: string): boolean {
    return Boolean(this.environment[name]?.trim());
  }

  /** Whether a feature that needs all of these is on. Setting only some of them is a mistake. */
  allOrNone(...names: string[]): boolean {
    const given = names.find((name) => this.isSet(name));
    if (!given) return false;
    for (const name of names) if (!this.isSet(name)) this.reject(name, `is needed with ${given}`);
    return true;
  }

  reject(name: string, reason: string): void {
    this.problems.push(`  ${name} ${reason}.`);
  }

  finish(): void {
    if (this.problems.length > 0) throw new OperatorError(['Bad settings:', ...this.problems].join('\n'));
  }
}
