import { DataSource } from 'typeorm';
import { AccountData } from '../../src/users/account-data';
import { useServer } from '../support/test-server';

const api = useServer();

test('the entities and the migrations describe the same schema', async () => {
  const { upQueries } = await api.server.app.get(DataSource).driver.createSchemaBuilder().log();
  expect(upQueries.map(({ query }) => query)).toEqual([]);
});

test('every table that refers to users takes part in export and deletion', async () => {
  const referring = await api.sql(
    `SELECT conrelid::regclass::text AS name FROM pg_constraint WHERE confrelid = 'users'::regclass
     UNION SELECT table_name FROM information_schema.columns WHERE table_schema = 'public' AND column_name IN ('user_id', 'subject_id')`,
  );
  expect(api.server.app.get(AccountData).tables.toSorted()).toEqual(referring.map(({ name }) => name).sort());
});
