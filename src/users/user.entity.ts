import { Column, Entity, Index, PrimaryColumn, Unique } from 'typeorm';
import type { Notice } from '../http/reply/outcome';
import type { Role } from '../platform/access/permissions';
import { OptionalText, TimeColumn } from '../platform/database/columns';

/** What a member chooses, and others see. */
export const SHOWN_FIELDS = ['name', 'surname', 'username', 'avatarId'] as const;
export type ShownField = (typeof SHOWN_FIELDS)[number];

export const STATUSES = ['active', 'suspended'] as const;
export type Status = (typeof STATUSES)[number];

@Entity('users')
@Unique(['usernameKey'])
@Unique(['emailKey'])
@Unique(['uclEmail'])
@Unique(['avatarId'])
@Index(['createdAt', 'id'])
@Index('users_role_idx', ['role'], { where: "role <> 'member'" })
@Index('users_search_idx', { synchronize: false })
@Index('users_membership_idx', ['membershipExpiresAt'], { where: 'membership_tier IS NOT NULL' })
@Index('users_no_membership_idx', ['membershipTier'], { where: 'membership_tier IS NULL' })
@Index('users_ucl_tagged_idx', ['uclEmail'], { where: "ucl_email LIKE '%+%'" })
@Index('users_claimed_idx', ['createdAt', 'id'], { where: 'NOT unclaimed' })
export class User {
  @PrimaryColumn('text') id!: string;
  @OptionalText() username!: string | null;
  @OptionalText() usernameKey!: string | null;
  @OptionalText() email!: string | null;
  @OptionalText() emailKey!: string | null;
  @Column('boolean') emailVerified!: boolean;
  /** Takes the place of a confirmed address once it is confirmed itself. */
  @OptionalText() pendingEmail!: string | null;
  /** Who else put the address on the account while it was in use. Null once the member has accepted it. */
  @OptionalText()
  emailPlacedBy!: string | null;

  @OptionalText()
  pendingEmailPlacedBy!: string | null;

  @OptionalText() passwordHash!: string | null;

  /** It was set through an address that the member has not accepted. */
  @Column('boolean', { default: false })
  passwordBorrowed!: boolean;
  @TimeColumn({ nullable: true }) passwordChangedAt!: Date | null;
  @Column('boolean', { default: false }) hasSecondFactor!: boolean;

  /** A sign-in that began before this cannot be finished. */
  @TimeColumn({ nullable: true })
  signInsVoidedAt!: Date | null;

  /** Of the accounts that were merged into this one. */
  @Column('text', { array: true, default: '{}' })
  formerIds!: string[];
  @OptionalText() name!: string | null;
  @OptionalText() surname!: string | null;
  @Column('text') searchText!: string;

  /** In pinyin. */
  @Column({ type: 'text', nullable: true, collation: 'C' })
  nameSort!: string | null;

  @Column({ type: 'text', nullable: true, collation: 'C' })
  surnameSort!: string | null;
  @OptionalText() avatarId!: string | null;
  /** Which of these other members must not see until they have been checked. */
  @Column('text', { array: true, default: '{}' })
  withheld!: ShownField[];

  /** Which of them were set in the mini-program, and so go if the member withdraws them there. */
  @Column('text', { array: true, default: '{}' })
  fromMiniProgram!: ShownField[];

  @OptionalText() facebookId!: string | null;
  @Column('text') locale!: string;
  /** Made by staff or an import, with no way in yet. Whoever proves its address gets it. */
  @Column('boolean', { default: false }) unclaimed!: boolean;
  @Column('text') role!: Role;
  @Column('text') status!: Status;
  @OptionalText() uclEmail!: string | null;
  @TimeColumn({ nullable: true }) uclVerifiedAt!: Date | null;
  @TimeColumn({ nullable: true }) uclExpiresAt!: Date | null;
  /** This and the next are written by the memberships module alone. They stand here so that reading them costs no query. */
  @OptionalText() membershipTier!: string | null;
  @TimeColumn({ nullable: true }) membershipExpiresAt!: Date | null;
  /** The latest thing that the member was told, shown in `urgent` for a while. */
  @Column('json', { nullable: true }) news!: (Notice & { until: number; notificationId?: string }) | null;

  @Column('boolean', { default: true })
  wantsReminders!: boolean;
  /** Up to 16 KB, so only ProfilesService loads it. */
  @Column('json', { default: {}, select: false }) profile?: object;
  @TimeColumn() createdAt!: Date;
  @TimeColumn() updatedAt!: Date;
}

export type Membership = Pick<User, 'membershipTier' | 'membershipExpiresAt'>;

export type UserFields = Partial<
  Omit<
    User,
    | 'id'
    | 'usernameKey'
    | 'emailKey'
    | 'searchText'
    | 'nameSort'
    | 'surnameSort'
    | keyof Membership
    | 'profile'
    | 'createdAt'
    | 'updatedAt'
  >
>;

/** A Chinese name has its surname first, and no space. */
export function fullName({ name, surname }: Pick<User, 'name' | 'surname'>): string | null {
  if (!name || !surname) return name ?? surname;
  return /^\p{Script=Han}[\p{Script=Han}\d]+$/u.test(surname + name) ? surname + name : `${name} ${surname}`;
}

/** Enough for a member to tell that an account is theirs. The id is there because anyone can copy a name. */
export function displayName(user: User): string {
  const [name, handle] = [fullName(user), user.email ?? user.username ?? user.id];
  return name ? `${name} (${handle})` : handle;
}

export function hasCurrentMembership({ membershipTier, membershipExpiresAt }: Membership): boolean {
  return membershipTier !== null && (membershipExpiresAt === null || membershipExpiresAt > new Date());
}

export function isUclVerified({ uclExpiresAt }: User): boolean {
  return uclExpiresAt !== null && uclExpiresAt > new Date();
}
