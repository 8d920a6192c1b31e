/** "Olim" in ASCII: SQLite's application_id. */
export const APPLICATION_ID = 0x4f6c696d;

/**
 * Step n takes an index from format n to n + 1, and `user_version` counts the steps taken.
 * A step only adds tables and columns, so that a file which cannot be written can be read as it is (see `migrate.ts`).
 * A released step is never edited: add another. docs/internals/index-format.md describes the tables.
 */
export const MIGRATIONS: string[] = [
  `
  CREATE TABLE state (
    revision INTEGER NOT NULL,
    indexed_at TEXT NOT NULL
  );
  INSERT INTO state VALUES (0, '');

  CREATE TABLE languages (
    id INTEGER PRIMARY KEY,
    pack TEXT NOT NULL UNIQUE,
    code TEXT NOT NULL,
    name TEXT NOT NULL,
    elision INTEGER NOT NULL,
    fingerprint TEXT NOT NULL DEFAULT '',
    model BLOB
  );
  CREATE TABLE sources (
    id INTEGER PRIMARY KEY,
    path TEXT NOT NULL UNIQUE,
    name TEXT NOT NULL UNIQUE,
    fingerprint TEXT NOT NULL,
    encoding TEXT NOT NULL
  );
  CREATE TABLE documents (
    id INTEGER PRIMARY KEY,
    source INTEGER NOT NULL REFERENCES sources,
    member TEXT NOT NULL,
    name TEXT NOT NULL,
    language INTEGER NOT NULL REFERENCES languages,
    title TEXT NOT NULL DEFAULT '',
    author TEXT NOT NULL DEFAULT '',
    date TEXT NOT NULL DEFAULT '',
    year_from INTEGER,
    year_to INTEGER,
    words INTEGER NOT NULL,
    start INTEGER NOT NULL,
    end INTEGER NOT NULL,
    from_file TEXT NOT NULL,
    from_sheet TEXT NOT NULL DEFAULT '{}'
  );
  CREATE INDEX documents_by_source ON documents (source);
  CREATE TABLE fields (
    document INTEGER NOT NULL REFERENCES documents ON DELETE CASCADE,
    name TEXT NOT NULL,
    value TEXT NOT NULL,
    PRIMARY KEY (document, name)
  ) WITHOUT ROWID;
  CREATE TABLE pages (start INTEGER PRIMARY KEY, label TEXT NOT NULL, image TEXT NOT NULL);
  CREATE TABLE notes (start INTEGER PRIMARY KEY, end INTEGER NOT NULL, anchor INTEGER NOT NULL);
  CREATE INDEX notes_by_anchor ON notes (anchor);

  CREATE TABLE forms (
    id INTEGER PRIMARY KEY,
    language INTEGER NOT NULL,
    form TEXT NOT NULL,
    plain TEXT NOT NULL,
    width INTEGER NOT NULL,
    pieces TEXT NOT NULL,
    given_modern TEXT NOT NULL,
    given_lemma TEXT NOT NULL,
    count INTEGER NOT NULL DEFAULT 0,
    in_lower_case INTEGER NOT NULL DEFAULT 0,
    as_name INTEGER NOT NULL DEFAULT 0,
    read_as TEXT,
    standing INTEGER NOT NULL DEFAULT 0
  );
  CREATE INDEX forms_by_spelling ON forms (language, plain);
  CREATE TABLE readings (
    form INTEGER NOT NULL,
    rank INTEGER NOT NULL,
    modern TEXT NOT NULL,
    p REAL NOT NULL,
    origin TEXT NOT NULL,
    why TEXT NOT NULL,
    PRIMARY KEY (form, rank)
  ) WITHOUT ROWID;
  CREATE TABLE lemmas (
    form INTEGER NOT NULL,
    rank INTEGER NOT NULL,
    word INTEGER NOT NULL,
    choice INTEGER NOT NULL,
    lemma TEXT NOT NULL,
    PRIMARY KEY (form, rank, word, choice)
  ) WITHOUT ROWID;
  CREATE TABLE inverse (key TEXT NOT NULL, form INTEGER NOT NULL, PRIMARY KEY (key, form)) WITHOUT ROWID;

  CREATE TABLE segments (start INTEGER PRIMARY KEY, end INTEGER NOT NULL);
  -- With a rowid, so that a new segment goes at the end instead of into every page.
  CREATE TABLE postings (
    form INTEGER NOT NULL,
    segment INTEGER NOT NULL,
    count INTEGER NOT NULL,
    positions BLOB NOT NULL,
    UNIQUE (form, segment)
  );
  CREATE TABLE blocks (id INTEGER PRIMARY KEY, forms BLOB NOT NULL, layout BLOB NOT NULL);
  CREATE TABLE strings (id INTEGER PRIMARY KEY, text TEXT NOT NULL UNIQUE);

  CREATE TABLE engine (id INTEGER PRIMARY KEY CHECK (id = 1), kind TEXT NOT NULL, settings TEXT NOT NULL);
  CREATE TABLE shipped (start INTEGER PRIMARY KEY, shard INTEGER NOT NULL, rows INTEGER NOT NULL);
  CREATE TABLE tokens (form INTEGER NOT NULL, token TEXT NOT NULL, PRIMARY KEY (form, token)) WITHOUT ROWID;

  CREATE TABLE places (
    id INTEGER PRIMARY KEY,
    document TEXT NOT NULL,
    at INTEGER NOT NULL,
    width INTEGER NOT NULL,
    left TEXT NOT NULL,
    text TEXT NOT NULL,
    right TEXT NOT NULL,
    lost INTEGER NOT NULL DEFAULT 0
  );
  CREATE INDEX places_by_document ON places (document, at);
  CREATE TABLE corrections (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    language TEXT NOT NULL,
    form TEXT NOT NULL,
    place INTEGER REFERENCES places,
    verdict TEXT NOT NULL,
    modern TEXT NOT NULL,
    lemmas TEXT NOT NULL,
    made_at TEXT NOT NULL
  );
  CREATE TABLE stars (place INTEGER PRIMARY KEY REFERENCES places, note TEXT NOT NULL, made_at TEXT NOT NULL);
  CREATE TABLE searches (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    parameters TEXT NOT NULL,
    made_at TEXT NOT NULL
  );
  `,
  `
  ALTER TABLE documents ADD COLUMN quality REAL;
  ALTER TABLE forms ADD COLUMN damage TEXT NOT NULL DEFAULT '';
  ALTER TABLE readings ADD COLUMN restored TEXT NOT NULL DEFAULT '';

  ALTER TABLE forms ADD COLUMN sound TEXT;
  CREATE INDEX forms_by_sound ON forms (sound, language, plain) WHERE width = 1;
  CREATE TABLE older_names (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    modern TEXT NOT NULL,
    older TEXT NOT NULL,
    made_at TEXT NOT NULL,
    UNIQUE (modern, older)
  );
  CREATE TABLE scans (
    id INTEGER PRIMARY KEY,
    start INTEGER NOT NULL,
    label TEXT NOT NULL,
    source TEXT NOT NULL,
    name TEXT NOT NULL,
    address TEXT NOT NULL,
    frame INTEGER NOT NULL,
    width INTEGER NOT NULL,
    height INTEGER NOT NULL,
    units_per_inch INTEGER NOT NULL
  );
  CREATE INDEX scans_by_start ON scans (start);
  CREATE TABLE boxes (start INTEGER NOT NULL, scan INTEGER NOT NULL, boxes BLOB NOT NULL);
  CREATE INDEX boxes_by_start ON boxes (start);

  CREATE TABLE renamed_documents (name TEXT PRIMARY KEY, current TEXT NOT NULL) WITHOUT ROWID;
  CREATE TABLE absent_documents (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL,
    member TEXT NOT NULL,
    fingerprint TEXT NOT NULL,
    opening TEXT NOT NULL,
    from_sheet TEXT NOT NULL,
    UNIQUE (name, member, fingerprint)
  );

  ALTER TABLE sources ADD COLUMN reader TEXT NOT NULL DEFAULT '';
  ALTER TABLE sources ADD COLUMN keeps_all INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE documents ADD COLUMN date_source TEXT NOT NULL DEFAULT '';

  ALTER TABLE state ADD COLUMN project TEXT NOT NULL DEFAULT '';
  CREATE TABLE tags (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL UNIQUE, made_at TEXT NOT NULL);
  CREATE TABLE tagged (
    place INTEGER NOT NULL REFERENCES places,
    tag INTEGER NOT NULL REFERENCES tags,
    made_at TEXT NOT NULL,
    PRIMARY KEY (place, tag)
  ) WITHOUT ROWID;

  CREATE TABLE foreign_passages (
    start INTEGER PRIMARY KEY,
    end INTEGER NOT NULL,
    language INTEGER NOT NULL REFERENCES languages,
    stated INTEGER NOT NULL
  );
  CREATE TABLE dictionaries (
    language INTEGER PRIMARY KEY REFERENCES languages ON DELETE CASCADE,
    name TEXT NOT NULL,
    digest TEXT NOT NULL,
    learned_from INTEGER NOT NULL DEFAULT 0,
    learned_at TEXT NOT NULL DEFAULT '',
    words BLOB NOT NULL,
    affixes BLOB
  );
  `,
];

export const FORMAT_VERSION: number = MIGRATIONS.length;
