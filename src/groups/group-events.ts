import { Group } from './group.entity';

/** These accounts have joined or left a group, have another term in it, or are in one that has a new name. */
export class GroupChanged {
  constructor(
    readonly group: Pick<Group, 'id' | 'name'>,
    readonly userIds: readonly string[],
  ) {}
}

export class GroupRenamed {
  constructor(
    readonly from: string,
    readonly to: string,
  ) {}
}
