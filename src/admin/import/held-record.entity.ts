import { Entity, PrimaryColumn } from 'typeorm';
import { OptionalText, TimeColumn } from '../../platform/database/columns';

/** An imported row whose address someone has registered but not confirmed. It waits for whoever proves it. */
@Entity('held_records')
export class HeldRecord {
  @PrimaryColumn('text') emailKey!: string;
  @OptionalText() name!: string | null;
  @OptionalText() surname!: string | null;
  @OptionalText() membershipTier!: string | null;
  @TimeColumn({ nullable: true }) membershipExpiresAt!: Date | null;

  @TimeColumn({ default: () => 'now()' })
  updatedAt?: Date;
}
