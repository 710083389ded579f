import { Column, Entity, ForeignKey, PrimaryColumn } from 'typeorm';
import { User } from '../../users/user.entity';

/** It is in force once the account's `hasSecondFactor` says so. Until then it is being set up. */
@Entity('second_factors')
export class SecondFactor {
  @PrimaryColumn('text') @ForeignKey(() => User, { onDelete: 'CASCADE' }) userId!: string;
  /** Encrypted. */
  @Column('bytea') secret!: Buffer;
  /** The 30-second step of the last code accepted. Only later ones pass, so none can be replayed. */
  @Column('integer') lastStep!: number;
  @Column('text', { array: true }) recoveryDigests!: string[];
}
