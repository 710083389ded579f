import { newId } from '../platform/ids';
import { User } from './user.entity';

export function blankUser(locale: string): User {
  const now = new Date();
  return {
    id: newId(),
    username: null,
    usernameKey: null,
    email: null,
    emailKey: null,
    emailVerified: false,
    pendingEmail: null,
    emailPlacedBy: null,
    pendingEmailPlacedBy: null,
    passwordHash: null,
    passwordBorrowed: false,
    passwordChangedAt: null,
    hasSecondFactor: false,
    signInsVoidedAt: null,
    formerIds: [],
    name: null,
    surname: null,
    searchText: '',
    nameSort: null,
    surnameSort: null,
    avatarId: null,
    facebookId: null,
    locale,
    unclaimed: false,
    role: 'member',
    status: 'active',
    uclEmail: null,
    uclVerifiedAt: null,
    uclExpiresAt: null,
    membershipTier: null,
    membershipExpiresAt: null,
    news: null,
    wantsReminders: true,
    createdAt: now,
    updatedAt: now,
  };
}
