import { Column, Entity, PrimaryColumn } from 'typeorm';
import { TimeColumn } from '../../platform/database/columns';

/** That a push has come. WeChat gives events no id, so it is known by its content. */
@Entity('wechat_pushes')
export class Push {
  @PrimaryColumn('text')
  digest!: string;

  @Column('boolean')
  handled!: boolean;

  @TimeColumn()
  receivedAt!: Date;
}
