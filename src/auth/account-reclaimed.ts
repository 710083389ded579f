/** An address's true owner has taken over an account that a stranger may have registered. */
export class AccountReclaimed {
  constructor(readonly userId: string) {}
}
