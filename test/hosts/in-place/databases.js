import { DatabaseSync } from 'node:sqlite';

/** `count` names, such as `seed 0` and `seed 1`. */
export const names = (prefix, count) => Array.from({ length: count }, (_, n) => `${prefix} ${n}`);

/** The names in the table `users`, and SQLite's verdict on the file. */
export function readDatabase(file) {
  const database = new DatabaseSync(file);
  const column = query => database.prepare(query).all().flatMap(Object.values);
  try {
    return {
      names: column('SELECT name FROM users ORDER BY rowid'),
      integrity: column('PRAGMA integrity_check'),
      journal: column('PRAGMA journal_mode'),
    };
  } finally {
    database.close();
  }
}

export const intactWith = rows => ({ names: rows, integrity: ['ok'], journal: ['wal'] });

/** Has a server insert one row for each name. */
export async function post(server, rows) {
  for (const name of rows) await server.request(`?name=${name}`, 'POST');
}
