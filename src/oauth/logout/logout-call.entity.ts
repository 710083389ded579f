import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Call } from '../../platform/outbound/call.entity';
import { OauthClient } from '../clients/oauth-client.entity';

/** A logout token that a client is owed. */
@Entity('logout_calls')
@Index(['clientId', 'nextAttemptAt'])
export class LogoutCall extends Call {
  @Column('text')
  @ForeignKey(() => OauthClient, { onDelete: 'CASCADE' })
  clientId!: string;

  /** No foreign key: the account may be gone, which is the news. */
  @Column('text')
  subject!: string;
}
