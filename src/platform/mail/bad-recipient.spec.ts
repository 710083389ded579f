import { isBadRecipient } from './bad-recipient';

test.each([
  ['RCPT TO', '550-5.1.1 The email account that you tried to reach does not exist.'],
  ['RCPT TO', '550 5.1.10 RESOLVER.ADR.RecipientNotFound'],
  ['RCPT TO', '501 5.1.3 Invalid address'],
  ['RCPT TO', '550 #5.1.0 Unknown recipient'],
  ['RCPT TO', '550 <sender.quota@example.org>: User unknown'],
  ['RCPT TO', '550 Mailbox not found'],
  ['DATA', '550 5.1.1 No such user'],
])('%s answered with "%s" is final', (command, response) => {
  expect(isBadRecipient({ command, response })).toBe(true);
});

test.each([
  ['DATA', '550 5.4.5 Daily user sending limit exceeded.'],
  ['RCPT TO', '550 5.4.5 Daily sending quota exceeded'],
  ['DATA', '554 5.2.252 SendAsDenied'],
  ['DATA', '554 Message rejected: Email address is not verified.'],
  ['RCPT TO', '553 5.7.1 <club@example.org>: Sender address rejected: not owned by user'],
  ['RCPT TO', '550 5.1.0 <club@example.org>: Sender address rejected: User unknown'],
  ['RCPT TO', '550 5.1.8 Access denied, bad outbound sender'],
  ['RCPT TO', '550 relay not permitted'],
  ['RCPT TO', '550 <unknown.user@example.org> refused'],
  ['RCPT TO', '450 4.1.1 User unknown'],
  ['MAIL FROM', '550 5.1.1 User unknown'],
  ['AUTH PLAIN', '535 Invalid user'],
  ['CONN', undefined],
])('%s answered with "%s" is tried again', (command, response) => {
  expect(isBadRecipient({ command, response })).toBe(false);
});
