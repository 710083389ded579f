import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { Failure } from '../../platform/errors/failure';
import { forbidden } from '../../platform/errors/faults';
import { replyOf, requestOf, rulesOf } from '../endpoint';
import { findUnstorableText } from '../input/storable-text';
import { acceptDownload } from './negotiation';
import { badParameter, noUserAgent, unacceptableFormat, unstorableText } from './request-faults';
import { Workload } from './workload';

const undeclared = forbidden({ en: 'This route declares no access rule.', zh: '此接口未声明访问规则。' });

/** The first guard: finds the route's rules, sheds overload, and judges the headers and URL. */
@Injectable()
export class RequestGuard implements CanActivate {
  constructor(private readonly workload: Workload) {}

  canActivate(context: ExecutionContext): boolean {
    const request = requestOf(context);
    const { exchange } = request;
    const rules = rulesOf(context.getHandler());
    if (!rules) throw new Failure(undeclared);
    exchange.rules = rules;
    if (!rules.unmetered) this.workload.admit(request, replyOf(context));

    const faults = rules.bare ? [] : exchange.faults;
    const needsUserAgent = !(rules.bare ?? rules.unmetered ?? rules.streamsBody ?? exchange.dialect);
    if (needsUserAgent && !exchange.visitor.userAgent) faults.push(noUserAgent);
    if (rules.downloads) acceptDownload(request, rules.downloads);
    const { download } = exchange.representation;
    if (download !== null && !rules.bare && !Object.hasOwn(rules.downloads ?? {}, download))
      faults.push({ ...unacceptableFormat, in: 'query', field: '_format' });
    // Only an escape can put such text into a URL.
    if (request.url.includes('%') && !rules.delegated) {
      for (const field of findUnstorableText(request.query)) faults.push(badParameter(field, unstorableText));
      for (const field of findUnstorableText(request.params)) {
        faults.push({
          kind: 'bad-request',
          code: 'invalid',
          in: 'path',
          rule: 'format',
          field,
          message: unstorableText,
        });
      }
    }
    const [first, ...others] = faults;
    if (first) exchange.refusal = new Failure(first, ...others);
    else exchange.dialect?.check(request);
    return true;
  }
}
