import {
  Column,
  Entity,
  ForeignKey,
  Index,
  JoinColumn,
  ManyToOne,
  PrimaryColumn,
  type Relation,
  Unique,
} from 'typeorm';
import { TimeColumn } from '../../platform/database/columns';
import { User } from '../../users/user.entity';
import { OauthClient } from '../clients/oauth-client.entity';

/** What a member has allowed a client. It outlasts the client's tokens, so that consent is asked once. */
@Entity('oauth_grants')
@Unique(['userId', 'clientId'])
@Index(['clientId'])
export class Grant {
  @PrimaryColumn('text') id!: string;
  @Column('text') @ForeignKey(() => User, { onDelete: 'CASCADE' }) userId!: string;
  @Column('text') clientId!: string;
  @ManyToOne(() => OauthClient, { onDelete: 'CASCADE' })
  @JoinColumn({ name: 'client_id' })
  client!: Relation<OauthClient>;
  @Column('text', { array: true }) scopes!: string[];
  @TimeColumn() createdAt!: Date;
  @TimeColumn() updatedAt!: Date;
}
