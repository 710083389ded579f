import { DataSource } from 'typeorm';
import { AccountData } from '../../src/users/account-data';
import { useServer } from '../support/test-server';

const api = useServer();

test('the entities and the migrations describe the same schema', async () => {
  const database = api.server.app.get(DataSource);
  // TypeORM's comparison sends several queries at once on one connection, which pg warns of.
  const runner = database.createQueryRunner();
  const query = runner.query.bind(runner);
  let last: Promise<any> = Promise.resolve();
  runner.query = (...parts: [string]) => (last = last.then(() => query(...parts)));
  jest.spyOn(database, 'createQueryRunner').mockReturnValueOnce(runner);

  const { upQueries } = await database.driver.createSchemaBuilder().log();
  expect(upQueries.map(({ query }) => query)).toEqual([]);
});

test('every table that refers to users takes part in export and deletion', async () => {
  const referring = await api.sql(
    `SELECT conrelid::regclass::text AS name FROM pg_constraint WHERE confrelid = 'users'::regclass
     UNION SELECT table_name FROM information_schema.columns WHERE table_schema = 'public' AND column_name IN ('user_id', 'subject_id')`,
  );
  expect(api.server.app.get(AccountData).tables.toSorted()).toEqual(referring.map(({ name }) => name).sort());
});
