import { Column, Entity, PrimaryColumn } from 'typeorm';
import { TimeColumn } from '../../platform/database/columns';

@Entity('signing_keys')
export class SigningKey {
  @PrimaryColumn('text') id!: string;
  /** The private key, encrypted. */
  @Column('bytea') jwk!: Buffer;
  @TimeColumn() createdAt!: Date;
  /** From then on it signs nothing, but stays published for what it has signed. */
  @TimeColumn({ nullable: true }) retiredAt!: Date | null;
}
