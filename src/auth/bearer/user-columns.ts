import type { DataSource } from 'typeorm';
import { User } from '../../users/user.entity';

/** The columns of `users u`, named as the entity's properties. */
export function userColumns(database: DataSource): string {
  const columns = database.getMetadata(User).columns.filter((column) => column.isSelect);
  return columns.map((column) => `u.${column.databaseName} AS "${column.propertyName}"`).join(', ');
}
