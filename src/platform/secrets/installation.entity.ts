import { Column, Entity, PrimaryColumn } from 'typeorm';

/** The single row that ties a database to its APP_SECRET. */
@Entity('installation')
export class Installation {
  @PrimaryColumn('smallint') id!: number;
  @Column('text') secretCheck!: string;

  /** Encrypted. Null until the secret is first rotated. */
  @Column('bytea', { nullable: true })
  earlierKeys!: Buffer | null;
}
