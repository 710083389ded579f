import { Column, Entity, ForeignKey, PrimaryColumn, Unique } from 'typeorm';
import { OptionalText, TimeColumn } from '../../platform/database/columns';
import { type ShownField, User } from '../../users/user.entity';

/** `doubtful`: WeChat wants a person to look. `unchecked`: it could not be asked, or gave no verdict. */
export const REVIEW_REASONS = ['doubtful', 'unchecked'] as const;

/** A withheld field. A new value gets a new id, so that staff never pass what they have not seen. */
@Entity('content_reviews')
@Unique(['userId', 'field'])
@Unique(['traceId'])
export class Review {
  @PrimaryColumn('text')
  id!: string;

  @Column('text')
  @ForeignKey(() => User, { onDelete: 'CASCADE' })
  userId!: string;

  @Column('text')
  field!: ShownField;

  @Column('text')
  reason!: (typeof REVIEW_REASONS)[number];

  /** Under which WeChat will push its verdict on an image. */
  @OptionalText()
  traceId!: string | null;

  /** Staff see it from then on, unless a verdict has come. */
  @TimeColumn()
  dueAt!: Date;

  @TimeColumn()
  createdAt!: Date;
}
