import { Column, Entity, ForeignKey, PrimaryColumn } from 'typeorm';
import { User } from '../../users/user.entity';

/** Each acceptance allows one message. The count is only a hint: WeChat has the last word. */
@Entity('wechat_subscriptions')
export class Subscription {
  @PrimaryColumn('text')
  @ForeignKey(() => User, { onDelete: 'CASCADE' })
  userId!: string;

  @PrimaryColumn('text')
  templateId!: string;

  @Column('integer')
  remaining!: number;
}
