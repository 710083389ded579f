import { isPlainAddress } from '../../../http/input/fields';
import { tidyLogin, tidyText } from '../../../platform/text/typed';
import { fold } from '../../../users/lookup-keys';

export type Cell = string | Date;

/** What forms write for a question that was skipped, and volunteers for "nothing". Na and Null are names. */
const PLACEHOLDER =
  /^(?:[(（[]?(?:空|跳过|跳過|未填|未填写|未填寫|无|無|暂无|暫無)[)）\]]?|[([]?(?:[Nn]\/[Aa]|[Nn]\.[Aa]\.?|[Nn]one|NONE|NULL|null|[Ss]kipped|[Nn]o answer|[Nn]ot applicable)[)\]]?|\((?:blank|empty)\)|[-–—/]{1,3})$/;
const YES =
  /^(?:是的?|对|對|有效?|正常|已[缴繳交付支入].{0,2}|已完成|(?:支付|交易)?成功|y|yes|true|paid|completed?|succeeded|attending|checked in|active|current|valid|[✓✔√☑✅]\ufe0f?)$/;
const NO =
  /^(?:否|不是?|没有?|沒有?|未[缴繳交付支入].{0,2}|待[缴繳付支].{0,2}|已退.?|已?(?:[过過到]期|失效)|[无無]效|[非不]是?[会會][员員]|已取消|(?:支付|交易)?失败|[还還][没沒].*|尚未.*|[暂暫]?不(?:加入|入[会會]|需要|[参參]加).*|n|no|false|unpaid|failed|declined|not (?:paid|yet|now|joining|attending|a member)\b.*|pending|refunded|cancell?ed|inactive|expired|lapsed|non[- ]?member|[✗✘×☐❌]\ufe0f?)$/;
const NEVER =
  /^(?:永久(?:有效)?|[终終]身|[长長]期(?:有效)?|[无無]限期|不限|life(?:time)?|never|permanent|forever|no expiry|indefinite)$/;

export function tidyCell(cell: Cell = ''): Cell {
  if (typeof cell !== 'string') return cell;
  const text = tidyText(cell);
  return text.length <= 16 && PLACEHOLDER.test(text) ? '' : text;
}

export function isFilled(cell: Cell | undefined): boolean {
  return tidyCell(cell) !== '';
}

export function cellText(cell: Cell = ''): string {
  if (typeof cell === 'string') return cell;
  return Number.isNaN(cell.getTime()) ? '' : cell.toISOString().replace(/T00:00:00.*|\.\d+Z/, '');
}

/** The address in a cell, also as a mail program copies it: `Ming Li <ming@example.org>`. */
export function addressIn(cell: Cell | undefined): string | null {
  if (typeof cell !== 'string' || cell.length > 400 || !/[@＠]/.test(cell)) return null;
  const text = tidyLogin(cell);
  const address = (/^[^<>@]*<([^<>]+)>[;,]?$/.exec(text)?.[1] ?? text).replace(/^mailto:|[;,]$/gi, '');
  return isPlainAddress(address) ? address : null;
}

/** Undefined if the cell says neither. A reason may follow the word, as in "Yes, paid by card". */
export function yesOrNo(cell: Cell): boolean | undefined {
  const word =
    typeof cell === 'string'
      ? fold(cell)
          .replace(/\s*[,(.!。].*$/s, '')
          .replace(/^(yes|no|是|否)[\s/-]+.*$/s, '$1')
      : '';
  return YES.test(word) ? true : NO.test(word) ? false : undefined;
}

/** In a column that says who has paid, an amount is an answer too. */
export function paidOrNot(cell: Cell): boolean | undefined {
  const amount = /^[£¥$]? ?(\d+(?:\.\d+)?)$/.exec(fold(cellText(cell)))?.[1];
  return amount ? Number(amount) > 0 : yesOrNo(cell);
}

/** A form's choice without its letter and its price: "A. Annual (£10)" is "Annual". */
export function bareChoice(text: string): string {
  return fold(text)
    .replace(/^[a-z\d][.、)] ?|[.。]$/g, '')
    .replace(/ ?\([^()]*\)$|[ :,–—-]*(?:[£¥$][\d.]{1,8}|[\d.]{1,8} ?(?:镑|英镑|元|gbp))$/, '');
}

export function saysNever(cell: Cell): boolean {
  return typeof cell === 'string' && NEVER.test(fold(cell));
}
