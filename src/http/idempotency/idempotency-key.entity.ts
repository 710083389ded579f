import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { TimeColumn } from '../../platform/database/columns';

@Entity('idempotency_keys')
export class IdempotencyKey {
  /** Of the consumer and its key together. */
  @PrimaryColumn('text')
  digest!: string;

  /** Of the method, path and body. Empty for a page that `PageMemory` keeps. */
  @Column('text')
  fingerprint!: string;

  /** Encrypted. Null while the first request is in flight, and for good if it was interrupted. */
  @Column('bytea', { nullable: true })
  reply!: Buffer | null;

  /** The ids of its request, its caller and all that the reply names, so that it goes when one of those accounts is deleted. */
  @Column('text', { array: true, default: '{}' })
  about!: string[];

  @Index()
  @TimeColumn()
  expiresAt!: Date;
}
